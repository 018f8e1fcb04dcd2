import { counted, quoted } from "../../../core/wording.js";
import { readIncidence } from "../filters/incidence.js";
import { RowFilter } from "../filters/row-filter.js";
import { fileFault } from "../input/faults.js";
import type { Sample } from "../input/lines.js";
import type { FormatName } from "../names.js";
import { type Outcome, type Reading, warn } from "../reader.js";
import { cellsOf, filled, isMarked, isNumber, mostly, type Separator, withoutDictionary } from "./cells.js";
import { requestedColumns } from "./chosen-columns.js";
import { namesEnds } from "./column-names.js";
import { type Claims, readClaims } from "./comments.js";
import { checkColumns, checkFirstRow } from "./doubts.js";
import { eachRow, type Grid, sampleRows } from "./grid.js";
import { findLayout, type Layout, nameColumns } from "./layout.js";
import { describeLookalikes } from "./lookalikes.js";
import { readMatrix } from "./matrix.js";
import { findMatrix } from "./matrix-shape.js";
import { RowReader } from "./rows.js";
import { chooseSeparator } from "./separator.js";

const FORMAT_OF: Record<Separator, FormatName> = { " ": "edgelist", "\t": "tsv", ",": "csv", ";": "csv", "|": "csv" };

function describe(layout: Layout, isFiltered: boolean): (string | false | undefined)[] {
  const { titles, header, data, columns, guessed, hasDictionaries } = layout;
  const hasOthers = data.some(({ cells }) => filled(cells) > 2);
  const ignored = isFiltered ? "" : " Weights and other columns are ignored.";
  return [
    titles[0] &&
      `Skipped ${counted(titles.length, "title row")}, starting with ${quoted(titles[0].cells.join(" ").trim())}.`,
    header && guessed && `Took line ${header.line} as the header.`,
    hasOthers && `The edges are in ${nameColumns(layout, columns)}.${ignored}`,
    hasDictionaries && "Weights and other attributes are ignored.",
  ];
}

function gridOf({ lines }: Sample, format: string | undefined): Grid {
  const unmarked = lines.filter(({ text }) => !isMarked(text.trim()));
  const hasDictionaries = mostly(unmarked, ({ text }) => withoutDictionary(text) !== text);
  const texts = lines.map(({ text }) => (hasDictionaries ? withoutDictionary(text) : text));
  const separator = chooseSeparator(texts, format);
  const rows = unmarked.map(({ text }) => cellsOf(text, separator)).filter((cells) => filled(cells) > 0);
  const hasNames = !mostly(rows, (cells) => isNumber(cells[0]) || (namesEnds(cells) && rows.length > 1));
  return { separator, hasNames, hasDictionaries };
}

async function readEdgeRows(reading: Reading, layout: Layout, claims: Claims): Promise<Outcome> {
  const { lines, notes, options } = reading;
  const filter = RowFilter.of(reading, layout);
  const rows = new RowReader(reading, layout, filter, claims.isKonect);
  lines.skipThrough(Math.max(layout.header?.line ?? 0, layout.titles.at(-1)?.line ?? 0));
  await eachRow(lines, layout, rows.add.bind(rows), rows.scan.bind(rows));
  if (rows.count === 0) throw fileFault(lines.name, "has a header but no edges.");
  notes.push(...describe(layout, filter !== undefined).flatMap((note) => note || []));
  rows.finish();
  await filter?.finish(rows.count);
  claims.apply(rows.count);
  const check: Outcome["check"] = (graph, sides) => {
    if (!claims.isKonect) checkFirstRow(reading, layout, graph, filter?.firstRecurs);
    if (!claims.isKonect && !options.project) checkColumns(reading, layout, graph, sides);
    for (const doubt of describeLookalikes(graph.labels)) warn(reading, doubt);
  };
  return { format: FORMAT_OF[layout.separator], check };
}

/** Any file of rows and columns: a list of edges, or a matrix. */
export async function readTable(reading: Reading): Promise<Outcome> {
  const { lines, options } = reading;
  const sample = await lines.sample();
  const grid = gridOf(sample, options.format);
  const rows = sampleRows(sample.lines, grid);
  const empty = sample.whole ? "is empty but for" : "has a layout that cannot be found, as it starts with too many";
  if (rows.length === 0) throw fileFault(lines.name, `${empty} comments and empty rows.`);
  reading.firstRows.push(...rows);
  const wanted = requestedColumns(options, "--columns", 2);
  const isStated = options.format === "matrix";
  if (isStated && wanted.length > 0) throw fileFault(lines.name, "is to be read as a matrix, which has no --columns.");
  const claims = readClaims(reading, sample);
  const mayBeMatrix = wanted.length === 0 && !claims.isKonect;
  if (mayBeMatrix && options.project && (await readIncidence(reading, grid, rows))) return { format: "matrix" };
  const matrix = mayBeMatrix && !options.project && findMatrix(rows, options, sample.whole);
  if (!matrix) {
    if (!isStated) return readEdgeRows(reading, await findLayout(reading, sample, grid, wanted), claims);
    if (options.project)
      throw fileFault(lines.name, "is not a matrix of people by events: it needs numbers below a row of events.");
    const cause = "is not an adjacency matrix: it needs numbers, with the same labels on both sides.";
    throw fileFault(lines.name, `${cause} If its columns are events, pass --project.`);
  }
  if (!isStated && (!matrix.top || options.format === "edgelist" || options.header === false)) {
    const advice = "Pass --format matrix if it is one, or --columns A,B if it is a list of edges.";
    throw fileFault(lines.name, `looks like an adjacency matrix. ${advice}`);
  }
  return readMatrix(reading, matrix, grid);
}
