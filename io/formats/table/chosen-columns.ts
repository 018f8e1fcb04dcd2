import { InputError } from "../../../core/errors.js";
import { quoted } from "../../../core/wording.js";
import { isWhole } from "../declared.js";
import type { Lines } from "../input/lines.js";
import type { TableOptions } from "../reader.js";
import type { Row } from "./cells.js";
import { columnNamed } from "./column-names.js";

/** The `count` columns that the user chose with `flag`, or none. */
export function requestedColumns({ columns, header }: TableOptions, flag: string, count: number): string[] {
  if (columns === undefined) return [];
  const listed = typeof columns !== "string" ? columns : count === 1 ? [columns] : columns.split(",");
  const wanted = listed.map((column) => String(column).trim());
  const example = `as in ${flag} ${[1, 2, 3].slice(0, count)}`;
  if (wanted.length !== count || new Set(wanted).size < count || wanted.some((column) => /^0*$/.test(column))) {
    const what = count === 1 ? "one column" : `${count === 2 ? "two" : "three"} different columns`;
    throw new InputError(`${flag} takes ${what}, by name or by position from 1, ${example}.`);
  }
  if (header === false && !wanted.every(isWhole)) {
    throw new InputError(`With no header, ${flag} takes positions, ${example}.`);
  }
  return wanted;
}

/** Where the wanted columns are, from 0, in a table whose header or first row is given. */
export function resolveColumns(lines: Lines, flag: string, wanted: readonly string[], { cells, line }: Row): number[] {
  const found = wanted.map((column) => {
    const index = isWhole(column) ? Number(column) - 1 : columnNamed(cells, column);
    if (index >= 0 && index < cells.length) return index;
    throw lines.fault(line, `${flag} asks for ${quoted(column)}, but the columns are ${quoted(cells.join(", "))}.`);
  });
  if (new Set(found).size < found.length) throw lines.fault(line, `${flag} names the same column twice.`);
  return found;
}
