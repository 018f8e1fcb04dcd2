import { expect } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.js";
import { type Goal, isSolved, LowestCost, LowestLevel } from "../../coordinator/goal.js";
import { LevelMethod } from "../../coordinator/methods/level/method.js";
import { RootTightening } from "../../coordinator/methods/level/root-tightening.js";
import type { Graph } from "../../core/graph/graph.js";
import { orderGraph } from "../../core/graph/ordering.js";
import { PARAMETERS } from "../../core/parameters.js";
import { VertexProblem } from "../../core/problems/vertex-problem.js";
import { Explored, encode, Report, Tightened } from "../../proto/index.js";
import type { Operation, Request } from "../../proto/operations.js";
import type { Log, Role } from "../../runtime/bus.js";
import { VirtualClock } from "../../runtime/simulated/virtual-clock.js";
import { cliqueNumber, levelCosts } from "../support/brute-force.js";
import {
  completeGraph,
  cycleGraph,
  disjointUnion,
  edgesOf,
  graphOf,
  graphWhere,
  petersenGraph,
  randomSource,
  range,
} from "../support/graphs.js";
import { WatchedBus, type Weather } from "../support/watched-bus.js";
import { zoned } from "../support/zones.js";

const MOST_EVENTS = 100_000;

export interface Scenario {
  readonly graph: Graph;
  /** A budget asks for the lowest level, and a target for the lowest cost. */
  readonly ask: { budget: number } | { target: number };
  /** By the solver's own numbers; infinite for a protected vertex. */
  readonly costs?: readonly number[];
  readonly staff?: Partial<Record<Role, number>>;
  readonly weather?: Weather;
  /** False for a bus like that of threads. */
  readonly lossy?: boolean;
  readonly seed?: number;
  /** Errors go to `failures`, and do not end the run. */
  readonly endsInOrder?: boolean;
  /** The cost of each level, for a graph that is too large for brute force in one piece. */
  readonly cheapest?: readonly number[];
  /** The root gets no cuts but cliques, which leaves more to the tree. */
  readonly uncut?: boolean;
  /** The zone of each of the input's vertices. */
  readonly zones?: readonly number[];
}

/** The cost of each level, by brute force. */
export function costsOfLevels(input: Graph, costs: readonly number[] = []): number[] {
  const protect = range(input.vertices).filter((v) => costs[v] === Infinity);
  return levelCosts(orderGraph(input).graph, { costs, protect });
}

/** Rings of odd length, apart or joined as the Petersen graph, with a few edges across. Each ring widens the relaxation's gap. */
export function oddRings(seed: number): Graph {
  const random = randomSource(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const seven = below(2) === 0 ? graphWhere(7, (u, v) => v - u > 1 && v - u < 6) : cycleGraph(7);
  const fives = below(4) === 0 ? [cycleGraph(5), cycleGraph(5)] : [petersenGraph()];
  const rings = disjointUnion(...fives, seven);
  return graphOf(17, [...edgesOf(rings), ...range(below(4)).map(() => [below(5), 5 + below(12)] as const)]);
}

/** A report with some of its fields replaced. */
export function altered(report: Report, fields: Report.$Properties): Uint8Array {
  return encode(Report, new Report({ ...report, ...fields }));
}

/** The answer of a branch node that got nowhere. */
export const fruitless = (report: Report) => altered(report, { explored: new Explored() });

/** The answer of a separator that gives up on rounding cuts, for tests of the other ways to a bound. */
export const noRoundingCuts = (report: Report) => altered(report, { tightened: new Tightened({ converged: true }) });

/** Lets a test look and meddle after each event. */
class WatchedClock extends VirtualClock {
  afterEvent = () => {};
  private count = 0;

  protected override async advance(): Promise<void> {
    if (++this.count > MOST_EVENTS) throw new Error("The run does not end.");
    await super.advance();
    this.afterEvent();
  }
}

/** The level method on a simulated bus. A scenario always takes the same course. */
export class Simulation {
  readonly bus: WatchedBus;
  readonly coordinator: Coordinator;
  readonly goal: Goal;
  /** The value that brute force gives the goal. */
  readonly optimum: number;
  readonly logged: { level: keyof Log; message: string; reason?: string }[] = [];
  readonly waits: (Role | undefined)[] = [];
  readonly failures: unknown[] = [];
  readonly method: LevelMethod;
  readonly clock = new WatchedClock();

  constructor({
    graph: input,
    ask,
    costs: given,
    staff,
    weather,
    lossy,
    seed = 1,
    cheapest: known,
    zones,
    endsInOrder,
    uncut,
  }: Scenario) {
    const { graph } = zones ? zoned(input, 1 + Math.max(0, ...zones), (u) => zones[u]).ordering : orderGraph(input);
    const costs = Float64Array.from(range(graph.vertices), (v) => given?.[v] ?? 1);
    const note = (level: keyof Log) => (fields: object, message: string) =>
      void this.logged.push({ ...fields, level, message });
    const log = { debug() {}, info() {}, warn: note("warn"), error: note("error") };
    this.bus = new WatchedBus(this.clock, seed, weather, lossy);
    for (const [role, count] of Object.entries({
      master: 1,
      checker: 1,
      separator: 2,
      heuristic: 1,
      branch: 2,
      ...staff,
    })) {
      this.bus.staff(role as Role, count);
    }
    const onWaiting = (role?: Role) => void this.waits.push(role);
    const onFailure = endsInOrder ? (error: unknown) => void this.failures.push(error) : undefined;
    const parameters = { ...PARAMETERS, schedule: { ...PARAMETERS.schedule, leastPatience: 0.1 } };
    const settings = { problem: new VertexProblem(graph, costs), graphName: "", seed, log, onWaiting };
    this.coordinator = new Coordinator(this.bus, { ...settings, clock: this.clock, parameters, onFailure });

    const { run } = this.coordinator;
    const cheapest = known ?? costsOfLevels(input, given);
    if ("budget" in ask) {
      this.goal = new LowestLevel(run.bounds, Math.min(ask.budget, run.problem.totalCost));
      this.optimum = cheapest.findIndex((cost) => cost <= ask.budget);
    } else {
      this.goal = new LowestCost(run.bounds, ask.target, run.problem.totalCost);
      this.optimum = Math.min(cheapest[ask.target] ?? 0, run.problem.totalCost + 1);
    }
    run.goals = [this.goal];
    run.bounds.onImprovement = () => this.checkBounds();
    this.method = new LevelMethod(run, this.goal);
    if (uncut) this.method.entries = this.method.entries.filter(({ step }) => !(step instanceof RootTightening));
  }

  /** Those of one operation that have been sent so far. */
  requests<O extends Operation>(operation: O): Request<O>[] {
    return [...this.bus.sent.values()].flatMap(({ task }) => task[operation] ?? []);
  }

  /**
   * Runs until the goal and the clique number are known, or `stopWhen` holds. It throws if a bound is ever wrong,
   * and if the run stalls: it has not ended, yet no message is under way and no timer is set.
   */
  async play(stopWhen: () => unknown = () => false): Promise<void> {
    const { bus, coordinator, goal } = this;
    const { run } = coordinator;
    const stop = new AbortController();
    this.clock.afterEvent = () => stopWhen() && stop.abort();
    try {
      await bus.open(coordinator);
      await coordinator.follow(this.method, stop.signal);
      await coordinator.findCliqueNumber(stop.signal);
    } finally {
      coordinator.halt();
      await bus.close();
    }
    if (stop.signal.aborted) return;
    expect(isSolved(goal)).toBe(true);
    expect([goal.lower, goal.upper]).toEqual([this.optimum, this.optimum]);
    expect(run.largest.clique.length).toBe(cliqueNumber(run.problem.graph));
  }

  private checkBounds(): void {
    const { graph } = this.coordinator;
    const { bounds } = this.coordinator.run;
    expect(this.goal.lower).toBeLessThanOrEqual(this.optimum);
    expect(this.goal.upper).toBeGreaterThanOrEqual(this.optimum);
    for (const { policy, level, cost } of bounds.incumbents) {
      expect(cliqueNumber(graph, policy)).toBeLessThanOrEqual(level);
      expect(this.coordinator.run.problem.costOf(policy)).toBe(cost);
    }
  }
}

/** A ring of 13 with chords, and a triangle. Breaking every edge costs 11, and the cliques' relaxation says 9, even rounded up. */
export function needingTheTree(): Scenario {
  const ring = graphWhere(13, (u, v) => [1, 5, 8, 12].includes(v - u));
  // The triangle lifts the clique number above the optimum, so that a policy has to be confirmed too.
  return { graph: disjointUnion(ring, completeGraph(3)), ask: { budget: 10 }, uncut: true };
}
