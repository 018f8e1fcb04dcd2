import { HIGHEST_PLAIN_ID } from "../../builder.js";
import { fileFault } from "../input/faults.js";
import type { FormatName } from "../names.js";
import type { Outcome, Reading } from "../reader.js";
import { type RowShape, scanPairs } from "../scan.js";
import { counted, quoted } from "../wording.js";
import { cellsOf, filled, type Separator } from "./cells.js";
import { applyClaims, readClaims } from "./comments.js";
import { checkGuess } from "./doubts.js";
import { findLayout, type Layout } from "./layout.js";
import { RowReader } from "./rows.js";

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

/** The scanner takes rows of numbers for as long as there is nothing else; csv-parse takes over from there. */
async function readDelimited(reading: Reading, layout: Layout, rows: RowReader): Promise<void> {
  const { lines, builder } = reading;
  const shape = shapeOf(layout, rows.anyWidth);
  while (await lines.more()) {
    for (scanPairs(lines, shape, builder); lines.inBlock; scanPairs(lines, shape, builder)) {
      const { at, line } = lines;
      if (rows.skips({ cells: cellsOf(lines.take().text, layout.separator), line })) continue;
      Object.assign(lines, { at, line });
      const { readRecords } = await import("./records.js");
      return readRecords(lines, layout.separator, (row) => rows.add(row));
    }
  }
}

function readSpaced({ lines, builder }: Reading, layout: Layout, rows: RowReader): Promise<void> {
  const shape = shapeOf(layout, rows.anyWidth);
  return lines.drain(
    () => scanPairs(lines, shape, builder),
    ({ text, number }) => rows.add({ cells: cellsOf(text, " "), line: number }),
  );
}

/** Any file with an edge to a row: edge lists, CSV and TSV. */
export async function readTable(reading: Reading): Promise<Outcome> {
  const { lines, builder, notes } = reading;
  const sample = await lines.sample();
  const layout = findLayout(reading, sample);
  if (!layout) throw fileFault(lines.name, "is empty but for comments and empty rows.");
  const claims = readClaims(lines, sample);
  const lastSkipped = Math.max(layout.header?.line ?? 0, layout.titles.at(-1)?.line ?? 0);
  while (lines.line <= lastSkipped) lines.take();

  const rows = new RowReader(reading, layout, claims.isKonect);
  await (layout.separator === " " ? readSpaced : readDelimited)(reading, layout, rows);
  if (builder.rows === 0) throw fileFault(lines.name, "has a header but no edges.");
  notes.push(...describe(layout));
  rows.finish();
  applyClaims(reading, claims);
  return {
    format: FORMAT_OF[layout.separator],
    check: claims.isKonect ? undefined : (graph) => checkGuess(reading, layout, graph),
  };
}
