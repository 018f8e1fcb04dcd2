import type { Graph } from "../../core/graph/graph.js";
import { grouped, quoted } from "../../core/wording.js";
import { LIMITS } from "./limits.js";
import { marksOf } from "./marks.js";
import type { ReadOptions } from "./reader.js";
import { type Entry, eachEntry, type VertexTable, withTable } from "./vertex-tables/entries.js";
import type { TableKind } from "./vertex-tables/layout.js";

/** The later names are the cost only where no column says so more plainly. */
export const COSTS: TableKind = {
  flag: "costs",
  values: [/^(?:removal|vertex|node)?(?:costs?|prices?)$/, /^(?:weight|value)s?$/],
};

const WEIGHTS: TableKind = {
  flag: "vertex-weights",
  values: [/^(?:vertex|node)?weights?$/, /^(?:value|score|risk)s?$/],
};

/** `subject` is such as: the cost of "Ann". */
export function amountOf({ cells, layout, refuse }: Entry, subject: string): number {
  const value = cells[layout.columns[layout.columns.length - 1]] ?? "";
  if (value === "") refuse(`${subject} is missing.`);
  const reject = (fault: string): never => refuse(`${subject} is ${quoted(value)}, which ${fault}`);
  if (/^[1-9]\d{0,2}(?:[.,]\d{3})+$/.test(value)) reject("may be thousands or a fraction. Write it in plain digits.");
  const cost = /^\+?\d+(?:[.,]\d+)?(?:e\+?\d+)?$/i.test(value) ? Number(value.replace(",", ".")) : 0;
  if (cost > LIMITS.cost) reject(`passes the limit of ${grouped(LIMITS.cost)}.`);
  if (cost === 0 || !Number.isInteger(cost)) reject("is not a positive whole number.");
  return cost;
}

async function amountsIn(table: VertexTable): Promise<Iterable<[string, number]>> {
  const { labels } = table.graph;
  const [noun, verb] = table.kind === COSTS ? ["cost", "costs"] : ["weight", "weighs"];
  // A `Map` would take 16 million vertices at most.
  const [costs, firstLines] = [new Uint32Array(labels.count), new Uint32Array(labels.count)];
  const listed: number[] = [];
  await eachEntry(table, (entry) => {
    const { vertex: v, line, refuse } = entry;
    const cost = amountOf(entry, `the ${noun} of ${quoted(labels.get(v))}`);
    if (costs[v] === cost) return;
    if (costs[v] > 0) refuse(`${quoted(labels.get(v))} ${verb} ${cost} here but ${costs[v]} on line ${firstLines[v]}.`);
    [costs[v], firstLines[v]] = [cost, line];
    listed.push(v);
  });
  return mapped(listed, (v) => [labels.get(v), costs[v]]);
}

/** The distinct labels that a list means. */
export async function labelsIn(table: VertexTable): Promise<Iterable<string>> {
  const wanted = marksOf(table);
  const isListed = new Uint8Array(table.graph.vertices);
  const listed: number[] = [];
  await eachEntry(table, (entry) => {
    if (isListed[entry.vertex] || !wanted(entry)) return;
    listed.push(entry.vertex);
    isListed[entry.vertex] = 1;
  });
  return mapped(listed, (v) => table.graph.labels.get(v));
}

export async function readCosts(path: string, graph: Graph, options: ReadOptions = {}): ReturnType<typeof amountsIn> {
  return withTable(path, graph, COSTS, options, amountsIn);
}

export async function readWeights(path: string, graph: Graph, options: ReadOptions = {}): ReturnType<typeof amountsIn> {
  return withTable(path, graph, WEIGHTS, options, amountsIn);
}

export async function readProtected(path: string, graph: Graph, options: ReadOptions = {}): Promise<Iterable<string>> {
  return withTable(path, graph, { flag: "protect" }, options, labelsIn);
}

function* mapped<Item>(vertices: readonly number[], itemOf: (v: number) => Item): Generator<Item> {
  for (const v of vertices) yield itemOf(v);
}
