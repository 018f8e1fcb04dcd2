import { InputError, isOutOfMemory, OutOfMemory } from "../core/errors.js";
import type { Graph } from "../core/graph/graph.js";
import { graphFromEdges, type Label } from "../io/builder.js";
import { describeFilters } from "../io/formats/filters/filters.js";
import { withNodes } from "../io/formats/nodes-file.js";
import { type ReadOptions, readGraph } from "../io/formats/read.js";
import { type PreparedGraph, prepared } from "../io/prepared/graph.js";

/** The part of a graphology graph that is read. Direction and attributes are ignored. */
export interface GraphologyGraph {
  nodes(): string[];
  edgeEntries(): Iterable<{ source: string; target: string }>;
}

/** A graph from `readGraph`, a path, edges as pairs of labels, or a graphology graph. */
export type GraphInput = Graph | Promise<Graph> | string | Iterable<readonly [Label, Label]> | GraphologyGraph;

function* edgesOf(graph: GraphologyGraph): Generator<[Label, Label]> {
  for (const { source, target } of graph.edgeEntries()) yield [source, target];
}

async function toGraph(given: GraphInput, options: ReadOptions): Promise<Graph> {
  const input = await given;
  if (typeof input === "string") return readGraph(input, options);
  const graph = inMemory(input);
  const unapplied = describeFilters({ ...options, mutual: false }).find(
    (flag) => !graph.source.filters?.includes(flag),
  );
  if (unapplied) throw new InputError(`${unapplied} applies while a file is read, and this graph was made without it.`);
  return withNodes(graph, options);
}

function inMemory(input: Exclude<Awaited<GraphInput>, string>): Graph {
  if (typeof input === "object" && input !== null) {
    if ("edgeEntries" in input) return graphFromEdges(edgesOf(input), input.nodes());
    if (Symbol.iterator in input) return graphFromEdges(input);
    if ("sha256" in input && "neighbours" in input) return input;
  }
  throw new InputError("The graph must be a path, an array of edges, a graphology graph, or come from readGraph.");
}

export async function toPrepared(given: GraphInput, options: ReadOptions = {}): Promise<PreparedGraph> {
  try {
    return await prepared(await toGraph(given, options), options);
  } catch (error) {
    throw isOutOfMemory(error) && !(error instanceof OutOfMemory)
      ? new InputError("Ordering the graph needs more memory than this process may use.")
      : error;
  }
}
