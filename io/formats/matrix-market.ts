import { counted, grouped, quoted } from "../../core/wording.js";
import { withBreaks } from "../breaks.js";
import {
  addDeclaredVertices,
  countFault,
  type Declared,
  declare,
  endsOf,
  fieldsOf,
  isWhole,
  noteDirection,
  VALUES_IGNORED,
} from "./declared.js";
import { Projection } from "./filters/projection.js";
import { fileFault } from "./input/faults.js";
import type { Line, Lines } from "./input/lines.js";
import { type Outcome, type Reading, warn } from "./reader.js";
import { indexRows, scanPairs } from "./scan.js";

/** A complex entry has two values. */
const MOST_VALUES = 2;

function isComment(text: string): boolean {
  return /^[%#]/.test(text);
}

interface Header extends Declared {
  /** In lower case, or empty if there is none. */
  readonly banner: string;
  readonly isDense: boolean;
}

/** Some archives turn the line of sizes into a comment, so that the file also reads as a list of edges. */
async function commentedSize(lines: Lines): Promise<Line | undefined> {
  const sample = (await lines.sample()).lines;
  const at = sample.findIndex(({ text }) => !isComment(text.trim()));
  const isSize = (text = ""): boolean => /^\s*(\d+)\s+\1\s+\d+\s*$/.test(text);
  const comment = at > 0 ? { ...sample[at - 1], text: sample[at - 1].text.replace(/^\s*[%#]+/, "") } : undefined;
  return isSize(comment?.text) && !isSize(sample[at].text) ? comment : undefined;
}

async function readHeader({ lines, builder, options }: Reading): Promise<Header> {
  const opening = (await lines.sample()).lines.find(({ text }) => /^\s*%+\s*MatrixMarket/i.test(text));
  const banner = opening?.text.toLowerCase() ?? "";
  const line = (await commentedSize(lines)) ?? (await lines.takeFirst(isComment));
  const isDense = /\barray\b/.test(banner);
  builder.undirected = /symmetric|hermitian/.test(banner);
  if (!line) throw fileFault(lines.name, 'ends before the line "ROWS COLUMNS ENTRIES". The file may be cut short.');
  const advice = banner === "" ? " If this line is an edge, pass --format edgelist." : "";
  const fields = fieldsOf(line.text);
  if (fields.length !== (isDense ? 2 : 3) || !fields.every(isWhole)) {
    const expected = isDense ? "ROWS COLUMNS" : "ROWS COLUMNS ENTRIES";
    throw lines.fault(line.number, `expected "${expected}" but found ${quoted(line.text)}.${advice}`);
  }
  const declared = declare(lines, line.number, fields[0], fields[2] ?? "0");
  if (options.project && (isDense || builder.undirected)) {
    throw fileFault(lines.name, "is a dense or symmetric matrix. --project needs general coordinates, or a table.");
  }
  if (Number(fields[1]) !== declared.vertices && !options.project) {
    const cause = `the matrix is not square (${declared.vertices} by ${Number(fields[1])})`;
    const modes = " If its columns are events, pass --project.";
    throw lines.fault(line.number, `${cause}, so its rows and columns are not the same vertices.${advice || modes}`);
  }
  return { ...declared, banner, isDense };
}

function isZero(values: readonly string[]): boolean {
  return values.length > 0 && values.every((value) => Number(value) === 0);
}

/** The rows are people and the columns events. A stored zero is no membership. */
async function readMemberships(reading: Reading, declared: Header): Promise<void> {
  const { lines, builder, notes, options } = reading;
  const projection = new Projection(builder, options.minWeight);
  let entries = 0;
  await lines.each((line) => {
    if (isComment(line.text)) return;
    const [row, column, ...values] = fieldsOf(line.text);
    if (!isWhole(column)) throw lines.fault(line.number, `expected "ROW COLUMN VALUE" but found ${quoted(line.text)}.`);
    const [person] = endsOf(lines, line, [row, row], declared, 1);
    if (!isZero(values)) projection.add(`${person}`, `column ${Number(column)}`);
    entries++;
  });
  if (entries !== declared.edges) throw countFault(lines, declared, entries);
  notes.push(await withBreaks("indexing", projection.finish(), options));
  addDeclaredVertices(reading, declared, 1);
}

function bothBasesFault(lines: Lines, declared: Declared, zeroLine: number, lastLine: number): Error {
  const cause = `vertex 0 (line ${zeroLine}) and vertex ${declared.vertices} (line ${lastLine}) both appear`;
  return lines.fault(Math.max(zeroLine, lastLine), `${cause}, which is one more than line ${declared.line} declares.`);
}

/** Every entry, a line each, column by column. A symmetric matrix starts each column at the diagonal. */
async function readArray(reading: Reading, header: Header): Promise<void> {
  const { lines, builder, notes } = reading;
  const size = header.vertices;
  const belowDiagonal = header.banner.includes("skew") ? 1 : 0;
  const firstRow = (column: number): number => (builder.undirected ? column + belowDiagonal : 1);
  let column = 1;
  let row = firstRow(column);
  for (let line = await lines.takeFirst(isComment); line; line = await lines.takeFirst(isComment)) {
    const values = fieldsOf(line.text).map(Number);
    const isInside = row <= size && column <= size;
    if (!isInside || values.length > (header.banner.includes("complex") ? 2 : 1) || values.some(Number.isNaN)) {
      const expected = isInside ? "one entry of the matrix" : "the end of the matrix";
      throw lines.fault(line.number, `expected ${expected} but found ${quoted(line.text)}.`);
    }
    if (values.some((value) => value !== 0)) builder.addIds(row, column);
    if (++row > size) row = firstRow(++column);
  }
  if (row <= size && column <= size) {
    throw fileFault(lines.name, `ends in column ${grouped(column)} of ${grouped(size)}. The file may be cut short.`);
  }
  notes.push("Weights are ignored: every entry but 0 is an edge.");
  addDeclaredVertices(reading, header, 1);
}

async function readCoordinates(reading: Reading, declared: Header): Promise<void> {
  const { lines, builder, notes } = reading;
  if (/\b(?:real|double|integer|complex)\b/.test(declared.banner)) notes.push(VALUES_IGNORED);
  // The scanner stops at the first 0 and the first n, which tell whether the file counts from 0 or from 1.
  const shape = { ...indexRows("", MOST_VALUES, 1, declared.vertices - 1), stopsAtZero: true };
  let zeros = 0;
  let zeroLine = 0;
  let lastLine = 0;
  await lines.drain(
    () => scanPairs(lines, shape, builder),
    (line) => {
      if (isComment(line.text)) return;
      const fields = fieldsOf(line.text);
      if (fields.length > 2 + MOST_VALUES) {
        throw lines.fault(line.number, `expected "ROW COLUMN VALUE" but found ${quoted(line.text)}.`);
      }
      const [u, v] = endsOf(lines, line, fields, declared, 0);
      if (u === 0 || v === 0) {
        zeroLine ||= line.number;
        shape.lowest = 0;
      }
      if (u === declared.vertices || v === declared.vertices) {
        lastLine ||= line.number;
        shape.highest = declared.vertices;
      }
      if (zeroLine > 0 && lastLine > 0) throw bothBasesFault(lines, declared, zeroLine, lastLine);
      if (u !== v && isZero(fields.slice(2))) zeros++;
      builder.addIds(u, v);
    },
  );
  if (builder.rows !== declared.edges) throw countFault(lines, declared, builder.rows);
  if (zeros > 0)
    warn(reading, `The matrix stores ${counted(zeros, "zero")}. Each was read as an edge, like any other entry.`);
  if (zeroLine > 0) notes.push(`Index 0 appears and ${declared.vertices} does not, so the vertices count from 0.`);
  addDeclaredVertices(reading, declared, zeroLine > 0 ? 0 : 1);
}

/** Matrix Market: a square matrix whose entries are the edges. */
export async function readMatrixMarket(reading: Reading): Promise<Outcome> {
  const header = await readHeader(reading);
  if (reading.options.project) return readMemberships(reading, header).then(() => ({}));
  await (header.isDense ? readArray : readCoordinates)(reading, header);
  if (/\bgeneral\b/.test(header.banner)) noteDirection(reading, reading.builder.rows);
  return {};
}
