import type { Graph } from "../../../core/graph/graph.js";
import { counted, quoted } from "../../../core/wording.js";
import { HIGHEST_PLAIN_ID } from "../../builder.js";
import { fileFault } from "../input/faults.js";
import type { Sample } from "../input/lines.js";
import type { FormatName } from "../names.js";
import type { Outcome, Reading } from "../reader.js";
import type { RowShape } from "../scan.js";
import {
  cellsOf,
  dictionaryAt,
  filled,
  isComment,
  isMarked,
  isNumber,
  mostly,
  type Separator,
  withoutDictionary,
} from "./cells.js";
import { requestedColumns } from "./chosen-columns.js";
import { namesEnds } from "./column-names.js";
import { applyClaims, type Claims, readClaims } from "./comments.js";
import { checkGuess } from "./doubts.js";
import { sampleRows } from "./each-row.js";
import { findLayout, type Layout, type Opening } from "./layout.js";
import { describeLookalikes } from "./lookalikes.js";
import { readMatrix } from "./matrix.js";
import { detectMatrix, statedMatrix } from "./matrix-shape.js";
import { RowReader } from "./rows.js";
import { chooseSeparator } from "./separator.js";

const FORMAT_OF: Record<Separator, FormatName> = { " ": "edgelist", "\t": "tsv", ",": "csv", ";": "csv", "|": "csv" };

function shapeOf({ separator, columns, width }: Layout, anyWidth: boolean): RowShape {
  const second = Math.max(...columns);
  return {
    separator: separator.charCodeAt(0),
    first: Math.min(...columns),
    second,
    fewestFields: anyWidth ? second + 1 : width,
    mostFields: anyWidth ? HIGHEST_PLAIN_ID : width,
    tag: 0,
    lowest: 0,
    highest: Number.POSITIVE_INFINITY,
  };
}

function describe({ titles, header, data, columns, guessed }: Layout): string[] {
  const notes: string[] = [];
  const [a, b] = columns.map((column) => (header?.cells[column] ? quoted(header.cells[column]) : column + 1));
  if (titles.length > 0) {
    notes.push(
      `Skipped ${counted(titles.length, "title row")}, starting with ${quoted(titles[0].cells.join(" ").trim())}.`,
    );
  }
  if (header && guessed) notes.push(`Took line ${header.line} as the header.`);
  if (data.some(({ cells }) => filled(cells) > 2)) {
    notes.push(`The edges are in columns ${a} and ${b}. Weights and other columns are ignored.`);
  }
  return notes;
}

/** A line without quotes is a row. From the first row that has one, csv-parse takes over. */
async function readDelimited({ lines }: Reading, layout: Layout, rows: RowReader, scan: () => void): Promise<void> {
  while (await lines.more()) {
    for (scan(); lines.skipEmpty(); scan()) {
      const { at, line } = lines;
      const { text } = lines.take();
      const row = { cells: cellsOf(text, layout.separator), line };
      if (!text.includes('"')) rows.add(row);
      if (!text.includes('"') || rows.skips(row)) continue;
      Object.assign(lines, { at, line });
      const { readRecords } = await import("./records.js");
      return readRecords(lines, layout.separator, (row) => rows.add(row));
    }
  }
}

/** NetworkX quotes nothing, and its dictionaries hold commas, so its rows are not CSV whatever their separator. */
function hasDictionaries({ lines }: Sample): boolean {
  const content = lines.filter(({ text }) => !isMarked(text));
  return mostly(content, ({ text }) => dictionaryAt(text) >= 0);
}

function readOpening({ lines, options }: Reading, sample: Sample, isNetworkX: boolean): Opening {
  const texts = isNetworkX
    ? sample.lines.map((line) => ({ ...line, text: withoutDictionary(line.text) }))
    : sample.lines;
  const separator = chooseSeparator(texts, options.format);
  const all = sampleRows(texts, separator);
  const unmarked = all.filter(({ cells }) => !isMarked(cells[0]));
  const hasNames = !mostly(unmarked, ({ cells }) => isNumber(cells[0]) || (namesEnds(cells) && unmarked.length > 1));
  const rows = all.filter(({ cells }) => !isComment(cells, hasNames));
  if (rows.length > 0) return { sample, separator, rows, hasNames };
  if (sample.whole) throw fileFault(lines.name, "is empty but for comments and empty rows.");
  throw fileFault(lines.name, "starts with too many comments or empty rows for its layout to be found.");
}

async function readEdgeRows(reading: Reading, layout: Layout, claims: Claims, isNetworkX: boolean): Promise<Outcome> {
  const { lines, builder, notes } = reading;
  const { separator } = layout;
  lines.skipThrough(Math.max(layout.header?.line ?? 0, layout.titles.at(-1)?.line ?? 0));
  const rows = new RowReader(reading, layout, claims.isKonect);
  const shape = shapeOf(layout, rows.anyWidth);
  const scan = (): void => rows.scan(shape);
  if (separator !== " " && !isNetworkX) await readDelimited(reading, layout, rows, scan);
  else {
    await lines.drain(scan, ({ text, number }) => {
      rows.add({ cells: cellsOf(isNetworkX ? withoutDictionary(text) : text, separator), line: number });
    });
  }
  if (builder.rows === 0) throw fileFault(lines.name, "has a header but no edges.");
  notes.push(...describe(layout));
  if (isNetworkX) notes.push("Weights and other attributes are ignored.");
  rows.finish();
  applyClaims(reading, claims);
  const check = (graph: Graph): void => {
    if (!claims.isKonect) checkGuess(reading, layout, graph);
    graph.source.notes.push(...describeLookalikes(graph.labels));
  };
  return { format: FORMAT_OF[separator], check };
}

/** Any file of rows and columns: a list of edges, or an adjacency matrix. */
export async function readTable(reading: Reading): Promise<Outcome> {
  const { lines, options } = reading;
  const wanted = requestedColumns(options, "--columns", 2);
  const isStated = options.format === "matrix";
  if (isStated && wanted.length > 0) throw fileFault(lines.name, "is to be read as a matrix, which has no --columns.");
  const sample = await lines.sample();
  const isNetworkX = hasDictionaries(sample);
  const opening = readOpening(reading, sample, isNetworkX);
  const claims = readClaims(lines, sample);
  const mayBeMatrix = wanted.length === 0 && !claims.isKonect;
  const matrix = isStated
    ? statedMatrix(opening.rows, options.header)
    : mayBeMatrix && detectMatrix(opening.rows, sample.whole);
  if (!matrix) {
    if (!isStated) return readEdgeRows(reading, findLayout(reading, opening, wanted), claims, isNetworkX);
    throw fileFault(lines.name, "is not an adjacency matrix: it needs numbers, with the same labels on both sides.");
  }
  if (!isStated && (!matrix.top || options.format === "edgelist" || options.header === false)) {
    const advice = "Pass --format matrix if it is one, or --columns A,B if it is a list of edges.";
    throw fileFault(lines.name, `looks like an adjacency matrix. ${advice}`);
  }
  return readMatrix(reading, matrix, opening.separator);
}
