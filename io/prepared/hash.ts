import { hashGraph } from "../../core/graph/graph.js";
import { inputOf } from "../../core/graph/unordering.js";
import { between, type Stages } from "../../core/stages.js";
import type { ActivityOptions } from "../activity.js";
import { withBreaks } from "../breaks.js";
import { fileFault } from "../formats/input/faults.js";
import type { PreparedGraph } from "./graph.js";

function* hashing({ ordering, labels }: PreparedGraph): Stages<string> {
  return yield* between(0.9, 1, hashGraph(yield* between(0, 0.9, inputOf(ordering)), labels));
}

/** A prepared file's checksums guard against accidents only. This rejects one that holds another graph than it says. */
export async function checkStatedHash(graph: PreparedGraph, options: ActivityOptions): Promise<void> {
  if (graph.source.format !== "prepared") return;
  if ((await withBreaks("indexing", hashing(graph), options)) === graph.sha256) return;
  throw fileFault(graph.source.name, "is a prepared graph that does not have the hash which it states.");
}
