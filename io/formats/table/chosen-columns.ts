import { InputError } from "../../../core/errors.js";
import { quoted } from "../../../core/wording.js";
import type { Lines } from "../input/lines.js";
import type { TableOptions } from "../reader.js";
import type { Row } from "./cells.js";
import { columnNamed } from "./column-names.js";

export function isPosition(column: string): boolean {
  return /^\d+$/.test(column);
}

/** The `count` columns that the user chose with `flag`, or none. */
export function requestedColumns({ columns, header }: TableOptions, flag: string, count: 1 | 2): string[] {
  if (columns === undefined) return [];
  const listed = typeof columns !== "string" ? columns : count === 1 ? [columns] : columns.split(",");
  const wanted = listed.map((column) => String(column).trim());
  const example = `as in ${flag} ${count === 1 ? "1" : "1,2"}`;
  if (wanted.length !== count || wanted[0] === wanted[1] || wanted.some((column) => /^0*$/.test(column))) {
    const what = count === 1 ? "one column" : "two different columns";
    throw new InputError(`${flag} takes ${what}, by name or by position from 1, ${example}.`);
  }
  if (header === false && !wanted.every(isPosition)) {
    throw new InputError(`With no header, ${flag} takes positions, ${example}.`);
  }
  return wanted;
}

/** Where the wanted columns are, from 0, in a table whose header or first row is given. */
export function resolveColumns(lines: Lines, flag: string, wanted: readonly string[], { cells, line }: Row): number[] {
  const found = wanted.map((column) => {
    const index = isPosition(column) ? Number(column) - 1 : columnNamed(cells, column);
    if (index >= 0 && index < cells.length) return index;
    throw lines.fault(line, `${flag} asks for ${quoted(column)}, but the columns are ${quoted(cells.join(", "))}.`);
  });
  if (found[0] === found[1]) throw lines.fault(line, `${flag} names the same column twice.`);
  return found;
}
