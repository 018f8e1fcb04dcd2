import { isFields } from "../../core/certificate/fields.js";
import type { Fields } from "../../core/certificate/format.js";
import { InputError } from "../../core/errors.js";
import type { Graph } from "../../core/graph/graph.js";
import type { Naming } from "../../core/problems/naming.js";
import { edgesIn, ofEdges } from "./edge-files.js";
import { readResult, startsLikeJson } from "./json-result.js";
import type { ReadOptions } from "./read-options.js";
import { labelsIn } from "./vertex-files.js";
import { withTable } from "./vertex-tables/entries.js";

const POLICY = { flag: "policy" } as const;

function policyIn(result: Fields | undefined, name: string, graph: Graph, { onWarning }: ReadOptions): unknown[] {
  if (result?.points) throw new InputError(`${name} is a curve, with a policy for each budget. Give one of them.`);
  if (!Array.isArray(result?.policy)) throw new InputError(`${name} is JSON, but no result with a "policy".`);
  if (isFields(result.graph) && result.graph.sha256 !== graph.sha256) {
    onWarning?.(`${name} is the result for another graph, or for other filters.`);
  }
  return result.policy;
}

/** The labels or pairs of a policy that is given as a list, as a result, or as the file of either. */
export async function readPolicy(
  given: string | object,
  naming: Naming,
  options: ReadOptions,
): Promise<Iterable<unknown>> {
  const { graph, kind } = naming;
  if (typeof given !== "string") {
    return Symbol.iterator in given
      ? (given as Iterable<unknown>)
      : policyIn(given as Fields, "The policy option", graph, options);
  }
  return withTable(given, graph, kind === "edges" ? ofEdges(POLICY) : POLICY, options, async (table) => {
    if (startsLikeJson(table.text)) return policyIn(await readResult(table.text), table.text.name, graph, options);
    return kind === "edges" ? edgesIn(table, naming) : labelsIn(table);
  });
}
