import type { LowestLevel } from "../../coordinator/goal.js";
import { LargestLeft } from "../../coordinator/steps/largest-left.js";
import type { Item } from "../../core/problems/terms.js";
import { RULES, type Rule, rankingOf, scoresFor, topWithin } from "../../core/rules-of-thumb.js";
import { withBreaks } from "../../io/breaks.js";
import type { Baseline } from "../../io/results.js";
import type { Session } from "../session/session.js";

async function tryRule(session: Session, goal: LowestLevel, name: Rule): Promise<Baseline<Item>> {
  const { run, instance, options } = session;
  const { signal } = session.deadline;
  const ranking = withBreaks("ranking", scoresFor(name, instance.ordering, run.parameters), { ...options, signal });
  const scores = await ranking.catch((error) => (signal.aborted ? undefined : Promise.reject(error)));
  if (!scores) return { name, policy: [], cost: 0, cliqueLeft: null, sampled: false };
  const policy = topWithin(rankingOf(scores.values, instance.ordering, run.problem), run.problem.costs, goal.budget);
  const cost = run.problem.costOf(policy);
  const left = new LargestLeft(run, policy);
  await session.follow(left);
  if (left.done && left.level < goal.upper) run.bounds.reach({ level: left.level, cost, policy }, "heuristic");
  return {
    name,
    policy: instance.itemsOf(policy),
    cost,
    cliqueLeft: left.done ? left.level : null,
    sampled: scores.sampled,
  };
}

/** What each rule of thumb would remove within the goal's budget, and what that would leave. */
export async function baselinesOf(session: Session, goal: LowestLevel): Promise<Baseline<Item>[]> {
  const baselines: Baseline<Item>[] = [];
  for (const name of RULES) baselines.push(await tryRule(session, goal, name));
  return baselines;
}
