// A list may hold everyone, with a column that says who is meant: an export's `removed`, or a sheet's `protected`.

import { quoted } from "../../core/wording.js";
import type { ReadOptions } from "./reader.js";
import type { Row } from "./table/cells.js";
import { plain } from "./table/column-names.js";

interface List {
  readonly text: { readonly name: string };
  readonly kind: { readonly flag: string };
  readonly options: ReadOptions;
}

interface ListRow extends Row {
  readonly layout: { readonly header?: Row; readonly columns: readonly number[] };
}

const HEADINGS = { policy: /^(?:is)?removed?$/, protect: /^(?:is)?protect(?:ed)?$/ };
/** With the words of spreadsheets in other languages. */
const NO = /^(?:|-|0(?:[.,]0+)?|f|false|falsch|faux|falso|onwaar|n|no|non|nein|nee)$/i;
const YES = /^(?:x|✓|1(?:[.,]0+)?|t|true|wahr|vrai|vero|verdadero|verdadeiro|waar|y|yes|oui|ja|s[iíì])$/i;

/** The columns that hold something, but for a column of marks: its 0 and 1 would pass for labels. */
export function withoutMarks(columns: readonly number[], header: Row | undefined, data: readonly Row[]): number[] {
  const used = columns.filter((at) => data.some(({ cells }) => cells[at]));
  const holdsMarks = (at: number): boolean =>
    Object.values(HEADINGS).some((heading) => heading.test(plain(header?.cells[at] ?? ""))) &&
    data.every(({ cells }) => NO.test(cells[at] ?? "") || YES.test(cells[at]));
  return used.length > 1 ? used.filter((at) => !holdsMarks(at)) : used;
}

/** Tells the rows that a list means. Without such a column, that is all of them. */
export function marksOf({ text, kind, options }: List): (row: ListRow) => boolean {
  const heading = HEADINGS[kind.flag === "policy" ? "policy" : "protect"];
  let column: number | undefined;
  let hasWarned = false;
  return ({ cells, layout: { header, columns } }) => {
    column ??= header?.cells.findIndex((name, at) => !columns.includes(at) && heading.test(plain(name))) ?? -1;
    if (column < 0) return true;
    const mark = cells[column] ?? "";
    if (NO.test(mark)) return false;
    if (!YES.test(mark) && !hasWarned) {
      hasWarned = true;
      options.onWarning?.(
        `${text.name}: ${quoted(mark)} in column ${column + 1} was taken for a yes. Write true or false.`,
      );
    }
    return true;
  };
}
