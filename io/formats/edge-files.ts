// Tables about a graph's edges. A row names both ends, in either order.

import { type Naming, quotedItem } from "../../core/problems/naming.js";
import type { Item } from "../../core/problems/terms.js";
import { marksOf } from "./marks.js";
import type { ReadOptions } from "./read-options.js";
import { Strangers } from "./strangers.js";
import { endColumns, plain } from "./table/column-names.js";
import { amountOf, COSTS } from "./vertex-files.js";
import { type Entry, eachEntry, type VertexTable, withTable } from "./vertex-tables/entries.js";
import { VertexFinder } from "./vertex-tables/finder.js";
import type { TableKind } from "./vertex-tables/layout.js";

export function ofEdges(kind: TableKind): TableKind {
  const pairColumns = (header: readonly string[]): number[] | undefined => {
    const ends = endColumns(header) ?? (header.length === 3 && kind.values ? [0, 1] : undefined);
    // "id,cost" is a table of vertices, whose numbers may well be labels too.
    if (ends?.some((at) => COSTS.values?.some((name) => name.test(plain(header[at]))))) return undefined;
    if (!ends || !kind.values) return ends && [...ends];
    const others = [...header.keys()].filter((at) => !ends.includes(at));
    const named = kind.values.map((name) => others.filter((at) => name.test(plain(header[at]))));
    const values = named.find(({ length }) => length > 0) ?? others;
    return values.length === 1 ? [...ends, ...values] : undefined;
  };
  return { ...kind, pairColumns };
}

async function eachEdge(
  table: VertexTable,
  naming: Naming,
  handle: (edge: number, entry: Entry) => void,
): Promise<void> {
  const finder = new VertexFinder(table.graph);
  const strangers = new Strangers(finder);
  await eachEntry(table, (entry) => {
    const [first, second = ""] = entry.layout.columns.map((at) => entry.cells[at]);
    if (second === "") entry.refuse("with --edges, a row must name both ends of an edge.");
    const other = finder.find(second);
    const edge = naming.variableAt([entry.vertex, other]);
    if (edge >= 0) return handle(edge, entry);
    const cause = other < 0 ? finder.explain(second) : `the graph has no edge ${quotedItem([first, second])}.`;
    if (!table.options.ignoreUnknown) entry.refuse(`${cause} To skip such rows, pass --ignore-unknown.`);
    strangers.add([first, second]);
  });
  strangers.report(table.text.name, table.options);
}

/** The distinct edges that a list means. */
export async function edgesIn(table: VertexTable, naming: Naming): Promise<Item[]> {
  const wanted = marksOf(table);
  const edges = new Set<number>();
  await eachEdge(table, naming, (edge, entry) => void (wanted(entry) && edges.add(edge)));
  return Array.from(edges, (edge) => naming.itemOf(edge));
}

export function readProtectedEdges(path: string, naming: Naming, options: ReadOptions): Promise<Item[]> {
  return withTable(path, naming.graph, ofEdges({ flag: "protect" }), options, (table) => edgesIn(table, naming));
}

export async function readEdgeCosts(path: string, naming: Naming, options: ReadOptions): Promise<[Item, number][]> {
  const costs = new Map<number, { cost: number; line: number }>();
  const take = (edge: number, entry: Entry): void => {
    const name = quotedItem(naming.itemOf(edge));
    const given = { cost: amountOf(entry, `the cost of ${name}`), line: entry.line };
    const { cost, line } = costs.get(edge) ?? given;
    if (cost !== given.cost) entry.refuse(`${name} costs ${given.cost} here but ${cost} on line ${line}.`);
    costs.set(edge, { cost, line });
  };
  await withTable(path, naming.graph, ofEdges(COSTS), options, (table) => eachEdge(table, naming, take));
  return Array.from(costs, ([edge, { cost }]) => [naming.itemOf(edge), cost]);
}
