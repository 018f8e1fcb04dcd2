import { Inquiry } from "../../coordinator/explain/inquiry.js";
import { LowestLevel } from "../../coordinator/goal.js";
import type { Edge, Item } from "../../core/problems/terms.js";
import type { ExplainResult, Explanation } from "../../io/results.js";
import { parseBudget } from "../budget.js";
import type { GraphInput } from "../input.js";
import { requireWhole } from "../options.js";
import type { OfEdges } from "../price-options.js";
import { methodFor } from "../session/method.js";
import { pointOf } from "../session/point.js";
import type { Session } from "../session/session.js";
import { withSession } from "../session/with-session.js";
import type { SolveOptions } from "../solve.js";
import { baselinesOf } from "./baselines.js";

const ALTERNATIVES = { usual: 10, most: 100_000 };
/** A solve that takes this share of the time limit pauses for the rules of thumb, which mean something without it. */
const SOLVING_SHARE = 0.8;

export interface ExplainOptions extends SolveOptions {
  /** The most optimal policies to list, this one included. The default is 10. */
  alternatives?: number;
}

/** With no inquiry, the optimum is not known, and so nothing is decided. */
function explanationOf(
  { instance }: Session,
  policy: readonly number[],
  most: number,
  inquiry?: Inquiry,
): Omit<Explanation<Item>, "baselines"> {
  const members = instance.naming.sorted(policy).map((v) => ({
    label: instance.naming.itemOf(v),
    essential: inquiry?.isEssential(v) ?? null,
    standIns: instance.itemsOf(inquiry?.standIns.of(v) ?? []),
    standInsComplete: inquiry?.standIns.isComplete(v) ?? false,
  }));
  const { policies = [], hasAllPolicies = false } = inquiry ?? {};
  const alternatives = policies.slice(0, most).map((each) => instance.itemsOf([...each]));
  const isDecided = members.every(({ essential, standInsComplete }) => essential !== null && standInsComplete);
  const explained = isDecided && (hasAllPolicies || policies.length > most);
  return { members, alternatives, alternativesComplete: hasAllPolicies && policies.length <= most, explained };
}

/** Solves, and then finds who is essential to the answer, who could stand in, and what else would do as well or worse. */
export function explain(graph: GraphInput, options: OfEdges<ExplainOptions>): Promise<ExplainResult<Edge>>;
export function explain(graph: GraphInput, options: ExplainOptions): Promise<ExplainResult>;
export async function explain(graph: GraphInput, options: ExplainOptions): Promise<ExplainResult<Item>> {
  const budgetOf = parseBudget(options?.budget);
  const { alternatives = ALTERNATIVES.usual } = options;
  requireWhole("--alternatives", alternatives, 0, ALTERNATIVES.most);
  return withSession("explain", graph, options, async (session) => {
    const { run, instance, deadline } = session;
    const budget = budgetOf(instance.wholeCost);
    const goal = new LowestLevel(run.bounds, Math.min(budget, run.problem.totalCost));
    await session.begin([goal], `a budget of ${budget}`);
    const first = methodFor(session, goal);
    await session.follow(first, SOLVING_SHARE * deadline.secondsLeft());
    const wasDone = first.done;
    const baselines = await baselinesOf(session, goal);
    const method = wasDone ? first : methodFor(session, goal);
    await session.follow(method);
    // Until the clique number is known, the empty policy may yet prove as good as the incumbent.
    await session.coordinator.findCliqueNumber(deadline.signal);

    const settings = {
      budget: goal.budget,
      // One more shows that the list is not complete.
      policies: alternatives + 1,
      keepsProofs: options.certificate !== undefined,
      signal: deadline.signal,
      onProgress: (share: number) => options.onActivity?.({ name: "explaining", share }),
    };
    const inquiry = method.done ? new Inquiry(session.coordinator, goal.incumbent, settings) : undefined;
    await inquiry?.conduct();
    session.essential = [...(inquiry?.essential.values() ?? [])];
    await session.finish();
    const point = pointOf(session, goal, budget);
    const explanation = explanationOf(session, goal.incumbent.policy, alternatives, inquiry);
    const explained = explanation.explained && baselines.every(({ cliqueLeft }) => cliqueLeft !== null);
    return session.result(point.status, { ...point, ...explanation, baselines, explained }, first.firstBounds);
  });
}
