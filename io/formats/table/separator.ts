import { isWhole } from "../declared.js";
import { cellsOf, filled, isMarked, isNumber, mostly, type Separator } from "./cells.js";
import { namesEnds } from "./column-names.js";

/** From the least likely to occur inside a label to the most. */
const SEPARATORS: readonly Separator[] = ["\t", ";", ",", "|", " "];

/** The start of a long line shows its separator as well as the whole does. */
const TELLING_WIDTH = 2 ** 14;

/** A header is looked for among this many rows. */
export const HEADER_ROWS = 30;

/** `format` narrows the choice: "csv" still allows the semicolons and tabs that spreadsheets save under that name. */
export function chooseSeparator(lines: readonly string[], format: string | undefined): Separator {
  if (format === "tsv") return "\t";
  const texts = lines.map((text) => text.slice(0, TELLING_WIDTH));
  const unmarked = texts.filter((text) => !isMarked(text.trim()));
  const content = (unmarked.length > 0 ? unmarked : texts).filter((text) => /[^\s,;|"]/.test(text));
  const splits = SEPARATORS.filter((separator) => format !== "csv" || separator !== " ").map((separator) => ({
    separator,
    rows: content.map((text) => cellsOf(text, separator)),
  }));
  const fitting = splits.filter(({ rows }) => mostly(rows, (cells) => filled(cells) >= 2));
  const chosen =
    splits.find(({ rows }) => {
      const at = rows.slice(0, HEADER_ROWS).findIndex(namesEnds);
      return at >= 0 && (at === rows.length - 1 || mostly(rows.slice(at), (cells) => cells.length >= 2));
    }) ??
    fitting.find(({ rows }) => mostly(rows, ([a, b = ""]) => isWhole(a) && isWhole(b))) ??
    fitting[0] ??
    splits.find(({ rows }) => rows.some((cells) => cells.length >= 2));
  if (!chosen) return format === "csv" ? "," : " ";

  // Lists of numbers mix tabs and spaces freely. An empty cell then makes its row too short, and is still noticed.
  const isNumeric = chosen.rows.every((cells) => cells.join(" ").trim().split(/ +/).every(isNumber));
  return isNumeric && chosen.separator === "\t" && format !== "csv" ? " " : chosen.separator;
}
