import { counted, grouped, quoted } from "../../../core/wording.js";
import { fileFault } from "../input/faults.js";
import type { Outcome, Reading } from "../reader.js";
import { filled, isComment, labelFault, normalLabel, type Row, type Separator } from "./cells.js";
import { eachRow } from "./each-row.js";
import { entryOf, isRespelling, type MatrixShape } from "./matrix-shape.js";

const IF_A_LIST = "If the file is a list of edges, pass --columns A,B.";
const TOTALS = /^(?:(?:grand )?totals?|sum|all)$/i;

/** Reads the rows with positions for vertices, since a column's true label may come only with its row. */
class MatrixReader {
  private readonly reading: Reading;
  private readonly shape: MatrixShape;
  private readonly separator: Separator;
  private readonly labels: string[];
  private readonly positions = new Map<string, number>();
  private readonly isRead: Uint8Array;
  private rows = 0;
  private shortRows: Row[] = [];
  private hasWeights = false;

  constructor(reading: Reading, shape: MatrixShape, separator: Separator) {
    this.reading = reading;
    this.shape = shape;
    this.separator = separator;
    const { top, size } = shape;
    this.labels = Array.from({ length: size }, (_, i) => (top ? this.checked(top.cells[i], top.line) : `${i + 1}`));
    this.isRead = new Uint8Array(size);
    for (const [i, label] of this.labels.entries()) {
      if (this.positions.has(label))
        throw reading.lines.fault(top?.line ?? 1, `two columns are named ${quoted(label)}.`);
      this.positions.set(label, i);
    }
    if (top && TOTALS.test(this.labels[size - 1]) && reading.options.format !== "matrix") {
      const cause = `the last column, ${quoted(this.labels[size - 1])}, looks like sums.`;
      throw reading.lines.fault(
        top.line,
        `${cause} Remove it and its row or, if it is a vertex, pass --format matrix.`,
      );
    }
  }

  add(row: Row): void {
    const { lines, builder } = this.reading;
    const { size, hasSide } = this.shape;
    if (isComment(row.cells, hasSide) && !this.positions.has(row.cells[0])) return;
    if (hasSide && this.rows === size && TOTALS.test(row.cells[0])) {
      this.reading.notes.push(`Skipped the totals on line ${row.line}.`);
      return;
    }
    const u = this.positionOf(row);
    const entries = hasSide ? row.cells.slice(1) : row.cells;
    // Between spaces an empty cell leaves no trace, so a short row is in place only if it stops at the diagonal.
    const mayBeShort = this.separator !== " " || entries.length === u || entries.length === u + 1;
    if (filled(entries.slice(size)) > 0 || (entries.length < size && !mayBeShort)) {
      throw lines.fault(row.line, `this row of the matrix has ${entries.length} entries, not ${size}. ${IF_A_LIST}`);
    }
    if (entries.length < size) this.shortRows = [...this.shortRows.slice(-1), row];
    for (let v = 0; v < entries.length; v++) {
      const entry = entryOf(entries[v]);
      if (entry === undefined) {
        throw lines.fault(
          row.line,
          `expected a number under ${quoted(this.labels[v])} but found ${quoted(entries[v])}.`,
        );
      }
      if (entry === 0) continue;
      this.hasWeights ||= entry !== 1;
      builder.addIds(u, v);
    }
    this.rows++;
  }

  finish(): void {
    const { lines, builder, notes } = this.reading;
    const { size, titles, top } = this.shape;
    if (this.rows < size) {
      const cause = `is a matrix with ${grouped(size)} columns but ${counted(this.rows, "row")}, so it is not square.`;
      throw fileFault(lines.name, `${cause} The file may be cut short. ${IF_A_LIST}`);
    }
    // In a triangle many rows are short. One alone has lost something.
    if (this.shortRows.length === 1 && size > 2) {
      throw lines.fault(
        this.shortRows[0].line,
        "this row of the matrix is shorter than the others. It may be cut short.",
      );
    }
    const ids = this.labels.map((label) => builder.idOf(label));
    builder.replaceIds(ids);
    for (const id of ids) builder.addVertexId(id);
    if (titles.length > 0) notes.push(`Skipped ${counted(titles.length, "title row")}.`);
    if (!top) notes.push("The matrix has no labels, so its vertices are numbered from 1.");
    if (this.hasWeights) notes.push("Weights are ignored: every entry but 0 is an edge.");
  }

  private checked(label: string, line: number): string {
    const fault = label === "" ? "a row or a column of the matrix has no label." : labelFault(label);
    if (fault) throw this.reading.lines.fault(line, fault);
    return normalLabel(label);
  }

  private positionOf({ cells, line }: Row): number {
    const { lines } = this.reading;
    const { size, hasSide, top } = this.shape;
    if (this.rows === size) {
      const advice = top ? IF_A_LIST : "If its first row holds labels, pass --header.";
      throw lines.fault(line, `the matrix has more rows than its ${size} columns, so it is not square. ${advice}`);
    }
    if (!hasSide) return this.rows;
    const label = this.checked(cells[0], line);
    const position = this.positions.get(label) ?? (isRespelling(this.labels[this.rows], label) ? this.rows : -1);
    if (position < 0) {
      throw lines.fault(line, `no column is named ${quoted(label)}. A matrix needs the same vertices on both sides.`);
    }
    if (this.isRead[position]) throw lines.fault(line, `a second row is named ${quoted(label)}.`);
    this.isRead[position] = 1;
    this.labels[position] = label;
    this.positions.set(label, position);
    return position;
  }
}

/** A square table in which every entry but 0 or a blank is an edge. */
export async function readMatrix(reading: Reading, shape: MatrixShape, separator: Separator): Promise<Outcome> {
  const reader = new MatrixReader(reading, shape, separator);
  await eachRow(reading.lines, separator, (shape.top ?? shape.titles.at(-1))?.line ?? 0, (row) => reader.add(row));
  reader.finish();
  return { format: "matrix" };
}
