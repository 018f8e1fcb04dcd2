import { LargestLeft } from "../coordinator/steps/largest-left.js";
import { InputError } from "../core/errors.js";
import type { Edge, Item } from "../core/problems/terms.js";
import type { Label } from "../io/builder.js";
import type { EvaluateResult } from "../io/results.js";
import type { GraphInput } from "./input.js";
import type { OutputOptions, RunOptions } from "./options.js";
import type { OfEdges, Pair, PriceOptions } from "./price-options.js";
import { withSession } from "./session/with-session.js";

export interface EvaluateOptions extends Omit<RunOptions, "checkpoint" | "run">, PriceOptions, OutputOptions {
  /** The labels to remove, or a result that has them, or the path of a file with a label on each line or a JSON result. */
  policy: string | Iterable<Label> | Iterable<Pair> | { readonly policy: readonly Item[] };
}

/** Finds the largest clique that a given removal leaves. */
export function evaluate(graph: GraphInput, options: OfEdges<EvaluateOptions>): Promise<EvaluateResult<Edge>>;
export function evaluate(graph: GraphInput, options: EvaluateOptions): Promise<EvaluateResult>;
export async function evaluate(graph: GraphInput, options: EvaluateOptions): Promise<EvaluateResult<Item>> {
  if (typeof options?.policy !== "string" && (typeof options?.policy !== "object" || options.policy === null)) {
    throw new InputError("The policy option must be a path, a list of labels or a result.");
  }
  if (
    (["checkpoint", "run", "certificate"] as const).some(
      (key) => (options as Record<string, unknown> & EvaluateOptions)[key] !== undefined,
    )
  ) {
    throw new InputError("evaluate is one clique search, and takes no --checkpoint, --run or --certificate.");
  }
  return withSession("evaluate", graph, options, async (session) => {
    const { run, instance } = session;
    const { readPolicy } = await import("../io/formats/policy-file.js");
    const policy = instance.policyOf(
      await readPolicy(options.policy, instance.naming, session.options),
      session.options,
    );
    await session.begin([], "an evaluation");
    const left = new LargestLeft(run, policy);
    await session.follow(left);
    await session.finish();
    const answer = {
      policy: instance.itemsOf(policy),
      cost: run.problem.costOf(policy),
      cliqueLeft: left.done ? left.level : null,
      clique: instance.labelsOf(left.clique),
    };
    const bounds = { lmin: left.level, lmax: answer.cliqueLeft };
    return session.result(session.deadline.status(left.done && run.largest.proven), answer, bounds);
  });
}
