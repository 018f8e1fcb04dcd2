import { isFields } from "../../core/certificate/fields.js";
import type { Fields } from "../../core/certificate/format.js";
import { InputError } from "../../core/errors.js";
import type { Graph } from "../../core/graph/graph.js";
import type { Label } from "../builder.js";
import { readResult, startsLikeJson } from "./json-result.js";
import type { ReadOptions } from "./read-options.js";
import { labelsIn } from "./vertex-files.js";
import { withTable } from "./vertex-tables/entries.js";

function policyIn(result: Fields | undefined, name: string, graph: Graph, { onWarning }: ReadOptions): Label[] {
  if (result?.points) throw new InputError(`${name} is a curve, with a policy for each budget. Give one of them.`);
  if (!Array.isArray(result?.policy)) throw new InputError(`${name} is JSON, but no result with a "policy".`);
  if (isFields(result.graph) && result.graph.sha256 !== graph.sha256) {
    onWarning?.(`${name} is the result for another graph, or for other filters.`);
  }
  return result.policy;
}

/** The labels of a policy that is given as a list, as a result, or as the file of either. */
export async function readPolicy(given: string | object, graph: Graph, options: ReadOptions): Promise<Iterable<Label>> {
  if (typeof given !== "string") {
    return Symbol.iterator in given
      ? (given as Iterable<Label>)
      : policyIn(given as Fields, "The policy option", graph, options);
  }
  return withTable(given, graph, { flag: "policy" }, options, async (table) => {
    if (startsLikeJson(table.text)) return policyIn(await readResult(table.text), table.text.name, graph, options);
    // An export lists every vertex, and says which were removed.
    return labelsIn(
      table,
      ({ cells, layout }) => !/^false$/i.test(cells[layout.header?.cells.indexOf("removed") ?? -1] ?? ""),
    );
  });
}
