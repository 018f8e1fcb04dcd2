import type { Graph } from "../core/graph/graph.js";
import type { ReadOptions } from "../io/formats/read-options.js";
import { writePrepared } from "../io/prepared/write.js";
import { type GraphInput, toPrepared } from "./input.js";
import { withWarnings } from "./option-names.js";
import { checkOutputs } from "./options.js";

export interface PrepareOptions extends ReadOptions {
  /** Where to write the graph, as a file that every function and command loads without parsing or ordering. */
  output?: string;
}

/** Reads and orders a graph once. The other functions take what it resolves with, and then start at once. */
export async function prepare(input: GraphInput, given: PrepareOptions = {}): Promise<Graph> {
  const { options } = withWarnings("prepare", given);
  const { output } = options;
  await checkOutputs(typeof input === "string" ? input : undefined, { output, nodes: options.nodes });
  const graph = await toPrepared(input, options);
  for (const warning of graph.source.warnings ?? []) options.onWarning(warning);
  if (output !== undefined) await writePrepared(output, graph, options);
  return graph;
}
