import { degree } from "../../../core/graph/adjacency.js";
import type { Graph } from "../../../core/graph/graph.js";
import { quoted } from "../../../core/wording.js";
import type { Sides } from "../../indexing/sides.js";
import { isWhole } from "../declared.js";
import { type Reading, warn } from "../reader.js";
import { isNumber, mostly, normalLabel, type Row } from "./cells.js";
import { namesEnds } from "./column-names.js";
import { type Layout, nameColumns } from "./layout.js";
import { ignoredVertices, rivalColumns, secondPair } from "./overlap.js";

/** With this many rows or more, a first line that counts them is unlikely to do so by chance. */
const TELLING_COUNT = 4;

/** Whether the first row is "VERTICES EDGES", or "ROWS COLUMNS ENTRIES", for the rows after it. */
function countsTheRest({ cells }: Row, graph: Graph): boolean {
  if (cells.length > 3 || !cells.every(isWhole) || graph.labels.numbers.length < graph.vertices) return false;
  const [vertices, count] = [Number(cells[0]), Number(cells.at(-1))];
  const rows = graph.edges + graph.source.loops + graph.source.repeats;
  if (count !== rows - 1 || (count < TELLING_COUNT && count < vertices)) return false;
  // Only the count itself may be a label above the number of vertices.
  const highest = Math.max(...cells.slice(0, -1).map(Number));
  const beyond = graph.labels.numbers.subarray(-2).filter((label) => label > highest);
  return beyond.every((label) => label === count && degree(graph, graph.labels.indexOf(cells[1])) <= 1);
}

/** "n1" is like "n27", and a number like any other. */
function isLikeTheRest({ data: [first, ...rest], columns }: Layout): boolean {
  const shapeOf = (cell = ""): string => (isNumber(cell) ? "0" : cell.replace(/\d+/g, "0"));
  const isAlike = (column: number, shape = shapeOf(first.cells[column])): boolean =>
    shape.includes("0") && mostly(rest, ({ cells }) => shapeOf(cells[column]) === shape);
  return rest.length === 0 || columns.some((column) => isAlike(column));
}

/** Refuses a table if the rest casts doubt on what was guessed about its first row. A filter says if that row's labels recur. */
export function checkFirstRow({ lines }: Reading, layout: Layout, graph: Graph, recurs?: boolean): void {
  if (!layout.guessed) return;
  const row = layout.header ?? layout.data[0];
  const refuse = (cause: string): never => {
    const advice = "Pass --header to skip it, or --no-header to read it as an edge.";
    throw lines.fault(row.line, `${quoted(row.cells.join(" "))} ${cause}. ${advice}`);
  };
  const ends = layout.columns.map((column) => graph.labels.indexOf(normalLabel(row.cells[column] ?? "")));
  if (layout.header) {
    if (ends.some((v) => v >= 0)) refuse("looks like a header, but it also names a vertex");
  } else if (countsTheRest(row, graph)) {
    refuse("may be an edge, or the numbers of vertices and edges (for METIS or Matrix Market, see --format)");
  } else if (!(recurs ?? ends.some((v) => v < 0 || degree(graph, v) > 1)) && !isLikeTheRest(layout)) {
    refuse("may be a header, since no other edge has either of these labels");
  }
}

/** Refuses columns that were guessed if others look more like the ends, and warns of any other doubt about them. */
export function checkColumns(reading: Reading, layout: Layout, graph: Graph, sides: Sides): void {
  const { header, columns, evidence } = layout;
  const isStated = reading.options.columns !== undefined || namesEnds(header?.cells ?? []);
  const rival = isStated ? undefined : rivalColumns(evidence, columns, sides);
  const read = nameColumns(layout, columns);
  if (rival) {
    const cause = `${read} have few labels in common, while ${nameColumns(layout, rival)} have more.`;
    const advice = "One may hold times, layers or row numbers. Name the two ends of an edge with --columns A,B.";
    throw reading.lines.fault((header ?? evidence[0]).line, `${cause} ${advice}`);
  }
  const others = layout.width > 2 ? " --columns A,B chooses other ends." : "";
  const twoSides = `The labels of ${read} hardly overlap, so the graph has two sides and next to no clique above 2.`;
  const remedy = "For two modes, such as people and events, pass --project. A table of nodes goes with --nodes.";
  const hasTwoSides = sides.first + sides.second > 2 && 50 * sides.both < Math.min(sides.first, sides.second);
  if (hasTwoSides) warn(reading, `${twoSides} ${remedy}${others}`);
  const second = isStated || header ? undefined : secondPair(evidence, columns);
  if (second) warn(reading, `The ends may also be ${nameColumns(layout, second)}. Say which with --columns A,B.`);
  const ignored = header ? -1 : ignoredVertices(evidence, columns, graph);
  const loss = "If a row lists several neighbours, edges are missing.";
  if (ignored >= 0) warn(reading, `Column ${ignored + 1} holds vertices too, but was ignored. ${loss}`);
}
