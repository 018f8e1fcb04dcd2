/** A whole number with commas. `toLocaleString` would load locale data, which costs more than reading a small file. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

const UNPRINTABLE = /[\p{Cc}\p{Cf}\u2028\u2029]/gu;

/** Text that cannot move the cursor, change colours or reverse the line when a terminal shows it. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.codePointAt(0)?.toString(16);
    return character === "\t" ? "\\t" : `\\u{${code}}`;
  });
}

/** JSON of the same value that is as safe to show. `JSON.stringify` escapes only the first 32 control characters. */
export function printableJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(UNPRINTABLE, (character) => character.split("").map(escaped).join(""));
}

const QUOTED_LENGTH = 60;

/** A short, printable excerpt of a file, for a message. */
export function quoted(text: string): string {
  return `"${printable(text.slice(0, QUOTED_LENGTH))}${text.length > QUOTED_LENGTH ? "…" : ""}"`;
}
