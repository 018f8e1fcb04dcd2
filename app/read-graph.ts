import type { Graph } from "../core/graph/graph.js";
import { type ReadOptions, readGraph as read } from "../io/formats/read.js";
import { withWarnings } from "./option-names.js";

/**
 * Reads a graph from a file, or from standard input if `path` is "-". A file that is broken, or that could mean
 * more than one graph, rejects with an `InputError`; an aborted `signal` rejects with its reason.
 */
export async function readGraph(path: string, given: ReadOptions = {}): Promise<Graph> {
  const { options } = withWarnings("readGraph", given);
  const graph = await read(path, options);
  for (const warning of graph.source.warnings ?? []) options.onWarning(warning);
  return graph;
}
