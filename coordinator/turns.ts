import type { Coordinator } from "./coordinator.js";
import type { Goal } from "./goal.js";
import type { Method } from "./plan.js";

/** When a run must end. */
export interface Limit {
  readonly signal: AbortSignal;
  /** The seconds that the goals may share; infinite with no limit. */
  secondsLeft(): number;
}

/** Gives each open goal a turn, ever longer, so that a hard one does not starve the others. Returns their last methods. */
export async function solveInTurns(
  coordinator: Coordinator,
  methodFor: (goal: Goal) => Method,
  limit: Limit,
): Promise<Method[]> {
  const { goals, problem, parameters } = coordinator.run;
  const { firstTurn, firstTurnPerEdge, turnGrowth, shortestTurn } = parameters.schedule;
  const methods = new Map<Goal, Method>();
  let open = goals;
  for (let turn = firstTurn + firstTurnPerEdge * problem.graph.edges; open.length > 0; turn *= turnGrowth) {
    for (const [i, goal] of open.entries()) {
      const method = methodFor(goal);
      methods.set(goal, method);
      const share = Math.min(turn, Math.max(shortestTurn, limit.secondsLeft() / (open.length - i)));
      await coordinator.follow(method, limit.signal, open.length === 1 ? Infinity : share);
    }
    open = limit.signal.aborted ? [] : open.filter((goal) => !methods.get(goal)?.done);
  }
  return [...methods.values()];
}
