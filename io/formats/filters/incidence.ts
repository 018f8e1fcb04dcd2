import { counted } from "../../../core/wording.js";
import { withBreaks } from "../../breaks.js";
import { fileFault } from "../input/faults.js";
import type { Reading } from "../reader.js";
import { filled, isComment, mostly, type Row } from "../table/cells.js";
import { namesEnds, namesKinds } from "../table/column-names.js";
import { eachRow, type Grid } from "../table/grid.js";
import { entryAt, sideLabel, TOTALS } from "../table/matrix.js";
import { entryOf, withoutEmptyEnd } from "../table/matrix-shape.js";
import { isKey } from "../table/overlap.js";
import { Projection } from "./projection.js";

interface Shape {
  readonly top?: Row;
  readonly body: readonly Row[];
  /** Whether each row starts with a person's label. */
  readonly hasSide: boolean;
}

function isBinary(cells: readonly string[]): boolean {
  return cells.every((cell) => entryOf(cell) === 0 || entryOf(cell) === 1);
}

function holdsEntries({ cells }: Row): boolean {
  return cells.length > 1 && cells.slice(1).every((cell) => entryOf(cell) !== undefined);
}

function shapeOf(all: readonly Row[], header: boolean | undefined): Shape | undefined {
  // Titles have one cell, and so has a person with no event, further down.
  const rows = all.slice(
    Math.max(
      0,
      all.findIndex(({ cells }) => filled(cells) > 1),
    ),
  );
  const [first, ...rest] = rows;
  const isNumbered = mostly(rest, ({ cells }) => isBinary(cells.slice(1))) && !isBinary(first.cells.slice(1));
  const hasTop = header ?? (first.cells[0] === "" || !holdsEntries(first) || isNumbered);
  const body = hasTop ? rest : rows;
  if (!mostly(body, holdsEntries)) return undefined;
  const hasSide = isKey(body, 0) || !body.every(({ cells }) => entryOf(cells[0]) !== undefined);
  return { top: hasTop ? first : undefined, body, hasSide };
}

/** A list names its people again and again, and a matrix has a row for each. */
function isPlainlyMatrix(shape: Shape): boolean {
  const { top, body, hasSide } = shape;
  if (top && (namesEnds(top.cells) || namesKinds(top.cells, body))) return false;
  const width = Math.max(...body.map(({ cells }) => cells.length));
  if (width < 3 || (hasSide && !isKey(body, 0))) return false;
  const entries = body.map(({ cells }) => cells.slice(hasSide ? 1 : 0));
  return (
    mostly(entries, isBinary) ||
    endsInSums(shape, width - Number(hasSide)) ||
    (hasSide && entries.some(([first]) => entryOf(first ?? "") === 0))
  );
}

/** Whether the last of `width` entries is the sum of the others in each row, whatever its column is called. */
function endsInSums({ body, hasSide }: Shape, width: number): boolean {
  const rows = body.map(({ cells }) => cells.slice(hasSide ? 1 : 0).map((cell) => entryOf(cell) ?? 0));
  const isSummed = (row: number[]): boolean => 2 * (row[width - 1] ?? 0) === row.reduce((sum, entry) => sum + entry, 0);
  return rows.every(isSummed) && rows.some((row) => row.filter(Boolean).length > 2);
}

/** Projects a table with a row for each person and a column for each event. False, with nothing read, for any other. */
export async function readIncidence(reading: Reading, grid: Grid, rows: readonly Row[]): Promise<boolean> {
  const { lines, builder, notes, options } = reading;
  const shape = shapeOf(rows, options.header);
  if (!shape || (options.format !== "matrix" && !isPlainlyMatrix(shape))) return false;
  if (options.where?.length) throw fileFault(lines.name, "is a matrix, which has no columns for --where.");
  const { top, body, hasSide } = shape;
  const side = hasSide ? 1 : 0;
  const width = Math.max(...body.map(({ cells }) => withoutEmptyEnd(cells).length)) - side;
  // R leaves the corner out.
  const events = top ? withoutEmptyEnd(top.cells).slice(withoutEmptyEnd(top.cells).length > width ? side : 0) : [];
  const hasSums = TOTALS.test(events.at(-1) ?? "") || (top !== undefined && endsInSums(shape, width));
  // Two columns of one name are still two events.
  const places = new Map(events.map((event, i) => [event, i]));
  const names = events.map((event, i) => (places.get(event) === i && event !== "" ? event : undefined));
  const projection = new Projection(builder, options.minWeight);
  let count = 0;
  lines.skipThrough(body[0].line - 1);
  await eachRow(lines, grid, ({ cells, line }) => {
    if (isComment(cells, hasSide)) return;
    if (hasSide && TOTALS.test(cells[0])) return void notes.push(`Skipped the totals on line ${line}.`);
    const entries = withoutEmptyEnd(cells).slice(side);
    // Between spaces an empty cell leaves no trace.
    if ((top && entries.length > events.length) || (grid.separator === " " && entries.length !== width)) {
      throw lines.fault(line, `this row of the matrix has ${entries.length} entries, not ${events.length || width}.`);
    }
    const person = hasSide ? sideLabel(lines, cells[0], line) : `${++count}`;
    projection.addPerson(person);
    for (const [i, cell] of entries.slice(0, hasSums ? events.length - 1 : undefined).entries()) {
      const event = names[i] ?? `column ${i + side + 1}`;
      if (entryAt(lines, cell, event, line) !== 0) projection.add(person, event);
    }
  });
  const titles = rows.indexOf(top ?? body[0]);
  if (titles > 0) notes.push(`Skipped ${counted(titles, "title row")}.`);
  if (hasSums) notes.push("Skipped the column of totals.");
  if (!hasSide) notes.push("The rows have no labels, so they are numbered from 1.");
  notes.push(await withBreaks("indexing", projection.finish(), options));
  return true;
}
