import { quoted } from "../../../core/wording.js";

/** A space stands for any run of spaces and tabs. */
export type Separator = " " | "\t" | ";" | "," | "|";

export interface Row {
  /** Trimmed, and without their quotes. */
  readonly cells: readonly string[];
  readonly line: number;
}

export function isNumber(cell: string | undefined): boolean {
  return cell !== undefined && /^[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(cell);
}

export function filled(cells: readonly string[]): number {
  return cells.reduce((count, cell) => (cell === "" ? count : count + 1), 0);
}

export function isSpreadsheetError(text: string): boolean {
  return /^#(?:N\/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV\/0)!)/.test(text);
}

export function isTotal(text: string): boolean {
  return /^(?:grand )?totals?:?$/i.test(text);
}

/** Whether the text starts with the mark of a comment. */
export function isMarked(text: string): boolean {
  return text.startsWith("%") || (text.startsWith("#") && !isSpreadsheetError(text));
}

/** "#tag,#other" is an edge between names; "# about, this" and "#about" are comments. */
export function isComment(cells: readonly string[], hasNames: boolean): boolean {
  return isMarked(cells[0]) && (!hasNames || filled(cells) < 2 || /^(?:#+|%+)(?:\s|$)/.test(cells[0]));
}

/** Why this text cannot be a label, if it cannot. */
export function labelFault(label: string): string | undefined {
  if (!/[^\P{Cc}\t]/u.test(label)) return undefined;
  const cause = /[\r\n]/.test(label)
    ? "runs past the end of the line. A quote may be missing."
    : "holds a control character. The file may be damaged, or need --encoding.";
  return `the label ${quoted(label)} ${cause}`;
}

/** One spelling for labels that look the same: accents composed, and no-break spaces as spaces. */
export function normalLabel(label: string): string {
  return /[^ -~]/.test(label) ? label.normalize("NFC").replace(/[\u00a0\u202f]/g, " ") : label;
}

/** Whether more than half of `items` pass. */
export function mostly<T>(items: readonly T[], test: (item: T) => boolean): boolean {
  return 2 * items.filter(test).length > items.length;
}

function unquote(cell: string): string {
  const text = cell.trim();
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return isQuoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** The words of a line, where one in double quotes may hold spaces. */
export function wordsOf(text: string): string[] {
  return rawWords(text).map(unquote);
}

function rawWords(text: string): string[] {
  return text.trim().match(/"[^"]*(?:""[^"]*)*"(?![^ \t])|[^ \t]+/g) ?? [];
}

/** After the two ends, a NetworkX dictionary or a comment closes the row. */
function spacedCells(text: string): string[] {
  const cells = rawWords(text);
  const end = cells.findIndex((cell, index) => index >= 2 && (cell.startsWith("{") || isMarked(cell)));
  if (end >= 0) return cells.slice(0, end).map(unquote);
  // A tab at the end stands before an empty cell.
  return text.endsWith("\t") && cells.length > 1 ? [...cells.map(unquote), ""] : cells.map(unquote);
}

/** The row without the dictionary of attributes that NetworkX ends it with. */
export function withoutDictionary(text: string): string {
  const at = text.trimEnd().endsWith("}") ? text.search(/[\s,;|]\{(?:\}|'|\d+:)/) : -1;
  return at < 0 ? text : text.slice(0, at);
}

/**
 * The cells of a single line. This reads space-separated rows, which have no standard, and rows without quotes. For
 * the rest it only serves to look a table over, and csv-parse reads them.
 */
export function cellsOf(text: string, separator: Separator): string[] {
  if (separator === " ") return spacedCells(text);
  if (!text.includes('"')) return text.split(separator).map((cell) => cell.trim());
  const cell = new RegExp(`[${separator}]( *"[^"]*(?:""[^"]*)*" *(?![^${separator}])|[^${separator}]*)`, "g");
  return Array.from(`${separator}${text}`.matchAll(cell), (match) => unquote(match[1]));
}
