import type { Graph } from "../../core/graph/graph.js";
import { VertexNames } from "../../core/graph/labels.js";
import { counted, grouped, quoted } from "../../core/wording.js";
import { TextTable } from "../indexing/text-table.js";
import { PreparedGraph } from "../prepared/graph.js";
import { fileFault } from "./input/faults.js";
import type { ReadOptions } from "./read-options.js";
import { plain } from "./table/column-names.js";
import { type Entry, eachEntry, withTable } from "./vertex-tables/entries.js";
import type { VertexLayout } from "./vertex-tables/layout.js";

/** In the order of preference. Gephi calls a name "Label". */
const NAME_COLUMNS = ["name", "fullname", "displayname", "label", "title"];

/** One column's text for each vertex. */
class Column {
  private readonly texts = new TextTable();
  private readonly textOf: Int32Array;

  constructor(
    readonly heading: string,
    readonly position: number,
    vertices: number,
  ) {
    this.textOf = new Int32Array(vertices).fill(-1);
  }

  /** False if the vertex has another text already. */
  set(v: number, cell: string): boolean {
    const text = cell
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .normalize();
    const index = text === "" ? this.textOf[v] : this.texts.internText(text);
    const agrees = this.textOf[v] < 0 || this.textOf[v] === index;
    this.textOf[v] = index;
    return agrees;
  }

  valuesFor({ labels }: Graph): VertexNames {
    return new VertexNames(this.textOf, this.texts.packAll(), labels);
  }
}

/** With no header, the column after the label holds the names. */
function columnsOf({ header, columns: [label], width }: VertexLayout, vertices: number): Column[] {
  const headings = Array.from({ length: width }, (_, at) =>
    header ? header.cells[at] : at === label + 1 ? "name" : undefined,
  );
  return headings.flatMap((heading, at) => {
    const isOwn = heading !== undefined && headings.indexOf(heading) === at;
    return at === label || heading === "" ? [] : new Column(isOwn ? heading : `column ${at + 1}`, at, vertices);
  });
}

/** The graph with the names and the other columns of the `nodes` option's table. Its vertices and edges stay the same. */
export async function withNodes(graph: Graph, options: ReadOptions): Promise<Graph> {
  const { nodes: path } = options;
  if (path === undefined || graph.source.nodes === path) return graph;
  const notes = [...graph.source.notes];
  const isListed = new Uint8Array(graph.vertices);
  const reading = {
    ...options,
    ignoreUnknown: true,
    onNote: (note: string) => notes.push(note),
    onWarning: (note: string) => notes.push(note),
  };
  let columns: Column[] | undefined;
  const take = ({ vertex, cells, layout, refuse }: Entry): void => {
    columns ??= columnsOf(layout, graph.vertices);
    isListed[vertex] = 1;
    const other = columns.find((column) => !column.set(vertex, cells[column.position] ?? ""));
    if (other)
      refuse(`${quoted(graph.labels.get(vertex))} has another ${quoted(other.heading)} in an earlier row. Keep one.`);
  };
  await withTable(path, graph, { flag: "nodes", isWide: true }, reading, (table) => eachEntry(table, take));
  if (!columns)
    throw fileFault(path, "names no vertex of the graph. One of its columns must hold the labels that the edges use.");
  const all: Column[] = columns;
  const unlisted = graph.vertices - isListed.reduce((sum, mark) => sum + mark, 0);
  if (unlisted > 0)
    notes.push(
      `The table of nodes lacks ${grouped(unlisted)} of the ${counted(graph.vertices, "vertex", "vertices")}.`,
    );
  const [named] = NAME_COLUMNS.flatMap((name) => all.filter(({ heading }) => plain(heading) === name));
  const attributes = new Map(
    all.filter((column) => column !== named).map((column) => [column.heading, column.valuesFor(graph)]),
  );
  const described = {
    ...graph,
    names: named?.valuesFor(graph) ?? graph.names,
    attributes,
    source: { ...graph.source, notes, nodes: path },
  };
  return graph instanceof PreparedGraph ? new PreparedGraph(described, graph.ordering) : described;
}
