import { counted, grouped, quoted } from "../../../core/wording.js";
import { fileFault } from "../input/faults.js";
import type { Lines } from "../input/lines.js";
import type { Outcome, Reading } from "../reader.js";
import { filled, isComment, labelFault, normalLabel, type Row } from "./cells.js";
import { eachRow, type Grid } from "./grid.js";
import { entryOf, isRespelling, type MatrixShape } from "./matrix-shape.js";

const IF_A_LIST = "If the file is a list of edges, pass --columns A,B.";
export const TOTALS = /^(?:(?:grand )?totals?|sum|all)$/i;

export function sideLabel(lines: Lines, label: string, line: number): string {
  const fault = label === "" ? "a row or a column of the matrix has no label." : labelFault(label);
  if (fault) throw lines.fault(line, fault);
  return normalLabel(label);
}

export function entryAt(lines: Lines, cell: string, column: string, line: number): number {
  const entry = entryOf(cell);
  if (entry !== undefined) return entry;
  throw lines.fault(line, `expected a number under ${quoted(column)} but found ${quoted(cell)}.`);
}

/** A square table in which every entry but 0 or a blank is an edge. A column's true label may come only with its row. */
export async function readMatrix(reading: Reading, shape: MatrixShape, grid: Grid): Promise<Outcome> {
  const { size, hasSide, top, titles } = shape;
  const { lines, builder, notes, options } = reading;
  const { minWeight } = options;
  if (options.where?.length || options.weightColumn !== undefined) {
    throw fileFault(lines.name, "is a matrix, which has no columns for --where or --weight-column.");
  }
  const labels = Array.from({ length: size }, (_, i) => (top ? sideLabel(lines, top.cells[i], top.line) : `${i + 1}`));
  const positions = new Map(labels.map((label, i) => [label, i]));
  const twice = labels.find((label, i) => positions.get(label) !== i);
  if (twice !== undefined) throw lines.fault(top?.line ?? 1, `two columns are named ${quoted(twice)}.`);
  if (top && TOTALS.test(labels[size - 1]) && options.format !== "matrix") {
    const advice = "Remove it and its row or, if it is a vertex, pass --format matrix.";
    throw lines.fault(top.line, `the last column, ${quoted(labels[size - 1])}, looks like sums. ${advice}`);
  }
  const read = new Set<number>();
  const shortLines: number[] = [];
  let hasWeights = false;

  const positionOf = ({ cells, line }: Row): number => {
    const advice = top ? IF_A_LIST : "If its first row holds labels, pass --header.";
    if (read.size === size)
      throw lines.fault(line, `the matrix has more rows than its ${size} columns, so it is not square. ${advice}`);
    if (!hasSide) return read.size;
    const label = sideLabel(lines, cells[0], line);
    const position = positions.get(label) ?? (isRespelling(labels[read.size], label) ? read.size : -1);
    if (position < 0)
      throw lines.fault(line, `no column is named ${quoted(label)}. A matrix needs the same vertices on both sides.`);
    if (read.has(position)) throw lines.fault(line, `a second row is named ${quoted(label)}.`);
    labels[position] = label;
    positions.set(label, position);
    return position;
  };
  lines.skipThrough((top ?? titles.at(-1))?.line ?? 0);
  await eachRow(lines, grid, ({ cells, line }) => {
    if (isComment(cells, hasSide) && !positions.has(cells[0])) return;
    if (hasSide && read.size === size && TOTALS.test(cells[0]))
      return void notes.push(`Skipped the totals on line ${line}.`);
    const u = positionOf({ cells, line });
    const entries = hasSide ? cells.slice(1) : cells;
    // Between spaces an empty cell leaves no trace, so a short row is in place only if it stops at the diagonal.
    const mayBeShort = grid.separator !== " " || filled(entries) === u || filled(entries) === u + 1;
    if (filled(entries.slice(size)) > 0 || (entries.length < size && !mayBeShort)) {
      throw lines.fault(line, `this row of the matrix has ${entries.length} entries, not ${size}. ${IF_A_LIST}`);
    }
    if (entries.length < size) shortLines.push(line);
    for (let v = 0; v < entries.length; v++) {
      const entry = entryAt(lines, entries[v], labels[v], line);
      hasWeights ||= entry !== 0 && entry !== 1;
      if (entry !== 0 && entry >= (minWeight ?? -Infinity)) builder.addIds(u, v);
    }
    read.add(u);
  });

  if (read.size < size) {
    const cause = `is a matrix with ${grouped(size)} columns but ${counted(read.size, "row")}, so it is not square.`;
    throw fileFault(lines.name, `${cause} The file may be cut short. ${IF_A_LIST}`);
  }
  // In a triangle many rows are short. One alone has lost something.
  if (shortLines.length === 1 && size > 2)
    throw lines.fault(shortLines[0], "this row is shorter than the others. It may be cut short.");
  const ids = labels.map((label) => builder.idOf(label));
  builder.replaceIds(ids);
  for (const id of ids) builder.addVertexId(id);
  if (titles.length > 0) notes.push(`Skipped ${counted(titles.length, "title row")}.`);
  if (!top) notes.push("The matrix has no labels, so its vertices are numbered from 1.");
  if (hasWeights && minWeight === undefined) notes.push("Weights are ignored: every entry but 0 is an edge.");
  return { format: "matrix" };
}
