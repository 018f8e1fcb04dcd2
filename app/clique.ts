import type { CliqueResult } from "../io/results.js";
import type { GraphInput } from "./input.js";
import type { RunOptions } from "./options.js";
import { withSession } from "./session/with-session.js";

/** Finds one maximum clique. */
export function maximumClique(graph: GraphInput, options: RunOptions = {}): Promise<CliqueResult> {
  return withSession("maximumClique", graph, options, async (session) => {
    await session.begin([], "a maximum clique");
    await session.finish();
    const { clique, proven } = session.run.largest;
    const bounds = { lmin: clique.length, lmax: session.run.bounds.bestWithin(0).level };
    return session.result(session.deadline.status(proven), { clique: session.instance.labelsOf(clique) }, bounds);
  });
}
