import { isSolved, LowestLevel } from "../coordinator/goal.js";
import { solveInTurns } from "../coordinator/turns.js";
import { InputError } from "../core/errors.js";
import type { Edge, Item } from "../core/problems/terms.js";
import type { CurveResult } from "../io/results.js";
import { type Budget, parseBudget } from "./budget.js";
import type { GraphInput } from "./input.js";
import type { ProblemOptions } from "./options.js";
import type { OfEdges } from "./price-options.js";
import { methodFor } from "./session/method.js";
import { pointOf } from "./session/point.js";
import { withSession } from "./session/with-session.js";

const DEFAULT_BUDGETS = Array.from({ length: 10 }, (_, i) => `${i + 1}%`);
const MOST_BUDGETS = 1000;

export interface CurveOptions extends ProblemOptions {
  /** In any order. The default is 1% to 10%. */
  budgets?: readonly Budget[];
  /** Where to write the curve as an SVG picture. */
  plot?: string;
}

/** Solves for several budgets, which share their cuts, policies and proofs. The points ascend by budget. */
export function curve(graph: GraphInput, options: OfEdges<CurveOptions>): Promise<CurveResult<Edge>>;
export function curve(graph: GraphInput, options?: CurveOptions): Promise<CurveResult>;
export async function curve(graph: GraphInput, options: CurveOptions = {}): Promise<CurveResult<Item>> {
  const { budgets: given = DEFAULT_BUDGETS } = options;
  if (!Array.isArray(given) || given.length === 0 || given.length > MOST_BUDGETS) {
    throw new InputError(`--budgets must list from 1 to ${MOST_BUDGETS} budgets.`);
  }
  const parsed = given.map(parseBudget);
  return withSession("curve", graph, options, async (session) => {
    const { run, instance } = session;
    const budgets = parsed.map((budgetOf) => budgetOf(instance.wholeCost)).sort((a, b) => a - b);
    const distinct = [...new Set(budgets)];
    const goals = distinct.map((budget) => new LowestLevel(run.bounds, Math.min(budget, run.problem.totalCost)));
    await session.begin(goals, `a curve of the budgets ${distinct.join(", ")}`);
    const methods = await solveInTurns(session.coordinator, (goal) => methodFor(session, goal), session.deadline);
    await session.finish();
    const points = budgets.map((budget) => pointOf(session, goals[distinct.indexOf(budget)], budget));
    const status = session.deadline.status(goals.every(isSolved));
    return session.result(status, { points }, methods[methods.length - 1].firstBounds);
  });
}
