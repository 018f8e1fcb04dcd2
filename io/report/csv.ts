export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet takes a cell that starts with one of these, even after spaces, for a formula. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function format(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 text. A cell that would be a formula gets an apostrophe before it. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(format).join(",")}\r\n`).join("");
}

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
/** What a spreadsheet would turn into a number, a date or a truth value, and spell in its own way. */
const CONVERTED = new RegExp(
  `^(?:'|(?:true|false)$|(?=.*\\d)[\\d\\s.,:/%$€£()+-]+(?:e[+-]?\\d+|[ap]m)?$|${MONTH}[ ./-]?\\d+$|\\d+[ ./-]?${MONTH}(?:[ ./-]?\\d+)?$)`,
  "i",
);

/** A label that stays text in a spreadsheet, with an apostrophe first where it needs one. Taking off one gives it back. */
export function asText(label: string): string {
  return CONVERTED.test(label) && !/^(?:0|[1-9]\d{0,10})$/.test(label) ? `'${label}` : label;
}

/** A value from a user's table. Numbers and dates may become such again, but ids made of digits may not. */
export function asValue(text: string): Cell {
  if (String(Number(text)) === text && Math.abs(Number(text)) < 1e11) return Number(text);
  return /^(?:'|\d+$)/.test(text) ? `'${text}` : text;
}

/** Excel takes a file for UTF-8 only if it starts with this. ASCII needs none. */
export const BYTE_ORDER_MARK = "\ufeff";

export function forSpreadsheets(csv: string): string {
  return /[^\p{ASCII}]/u.test(csv) ? BYTE_ORDER_MARK + csv : csv;
}
