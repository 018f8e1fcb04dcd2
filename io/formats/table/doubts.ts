import { degree } from "../../../core/graph/adjacency.js";
import type { Graph } from "../../../core/graph/graph.js";
import { quoted } from "../../../core/wording.js";
import { isWhole } from "../declared.js";
import type { Reading } from "../reader.js";
import { isNumber, mostly, normalLabel, type Row } from "./cells.js";
import { HEADER_ADVICE } from "./header.js";
import type { Layout } from "./layout.js";

/** With this many rows or more, a first line that counts them is unlikely to do so by chance. */
const TELLING_COUNT = 4;

/** The same for "n1" and "n27", and for any two numbers. */
function shapeOf(cell: string | undefined): string {
  return isNumber(cell) ? "0" : (cell ?? "").replace(/\d+/g, "0");
}

/** Whether the first row is "VERTICES EDGES", or "ROWS COLUMNS ENTRIES", for the rows after it. */
function countsTheRest({ cells }: Row, rows: number, graph: Graph): boolean {
  if (cells.length > 3 || !cells.every(isWhole) || graph.labels.numbers.length < graph.vertices) return false;
  const [vertices, count] = [Number(cells[0]), Number(cells.at(-1))];
  if (count !== rows - 1 || (count < TELLING_COUNT && count < vertices)) return false;
  const sizes = cells.slice(0, -1).map(Number);
  // Only the count itself may be a label above the number of vertices.
  const beyond = graph.labels.numbers.subarray(-2).filter((label) => label > Math.max(...sizes));
  return beyond.every((label) => label === count && degree(graph, graph.labels.indexOf(cells[1])) <= 1);
}

/** Whether the first row is like a header read as an edge: unlike the rest, and attached to none of it. */
function standsAlone({ data, columns }: Layout, graph: Graph): boolean {
  const [first, ...rest] = data;
  const isLikeTheRest = columns.some((column) => {
    const shape = shapeOf(first.cells[column]);
    return shape.includes("0") && mostly(rest, ({ cells }) => shapeOf(cells[column]) === shape);
  });
  if (rest.length === 0 || isLikeTheRest) return false;
  return columns.every((column) => {
    const v = graph.labels.indexOf(normalLabel(first.cells[column]));
    return v >= 0 && degree(graph, v) <= 1;
  });
}

/** Refuses a table if the finished graph casts doubt on what was guessed about its first row. */
export function checkGuess({ lines }: Reading, layout: Layout, graph: Graph): void {
  if (!layout.guessed) return;
  const row = layout.header ?? layout.data[0];
  const refuse = (cause: string): never => {
    throw lines.fault(row.line, `${quoted(row.cells.join(" "))} ${cause}. ${HEADER_ADVICE}`);
  };
  if (layout.header) {
    const recurs = layout.columns.some((column) => graph.labels.indexOf(normalLabel(row.cells[column] ?? "")) >= 0);
    if (recurs) refuse("looks like a header, but it also names a vertex");
  } else if (countsTheRest(row, graph.edges + graph.source.loops + graph.source.repeats, graph)) {
    refuse("may be an edge, or the numbers of vertices and edges (for METIS or Matrix Market, see --format)");
  } else if (standsAlone(layout, graph)) {
    refuse("may be a header, since no other edge has either of these labels");
  }
}
