import { type CliqueList, eachClique, listCliques } from "../../core/graph/cliques.js";
import type { Control } from "../../core/kernel/control.js";
import type { Cover } from "../../core/kernel/cover.js";
import type { FractionalPolicy, Point } from "../../core/kernel/point.js";
import type { Problem } from "../../core/problem.js";
import { type Random, randomFrom } from "../../core/random.js";
import type { Workspace } from "../../core/workspace.js";

const MOVES_BETWEEN_POLLS = 32;

/** A policy, and the cliques that it must bring down to a level. The plain problem's is the kernel's `Cover`. */
export type PolicyCover = Pick<
  Cover,
  | "cost"
  | "rows"
  | "size"
  | "policy"
  | "reset"
  | "guide"
  | "add"
  | "writeTo"
  | "complete"
  | "improve"
  | "satisfy"
  | "trim"
>;

/** A known clique. */
export interface Demand {
  readonly clique: Uint32Array;
  /** How far above the level the policy leaves it. */
  excess: number;
  /** It grows while the clique is violated, which leads the search out of local optima. */
  importance: number;
  /** Its place among the violated, or −1. */
  slot: number;
  violatedAt: number;
  /** For a subclass: the removed variables that the excess rests on, and whether a fresh look would give the same. */
  support: number[];
  isExact: boolean;
}

/** Weighted local search for a cheap policy. A subclass says what a policy does to a clique, and what to remove next. */
export abstract class CliqueCover implements PolicyCover {
  cost = 0;
  protected level = 0;
  protected readonly problem: Problem;
  protected readonly random: Random;
  protected readonly violated: Demand[] = [];
  protected readonly removed = new Set<number>();
  /** For each vertex, what the violated cliques would gain by it; and for each removed variable, what they would lose. */
  protected readonly gain: Float64Array;
  protected readonly loss: Float64Array;
  protected readonly movedAt: Float64Array;
  /** The cliques that hold each vertex, by ascending place in `demands`. */
  protected holding: number[][] = [];
  protected demands: Demand[] = [];
  private readonly appeal: Float32Array;
  private known = new Set<string>();
  private clock = 0;

  constructor(protected readonly workspace: Workspace) {
    const { problem, seed } = workspace;
    this.problem = problem;
    this.random = randomFrom(seed);
    this.gain = new Float64Array(problem.graph.vertices);
    this.loss = new Float64Array(problem.costs.length);
    this.movedAt = new Float64Array(problem.costs.length);
    this.appeal = new Float32Array(problem.costs.length);
  }

  get rows(): number {
    return this.demands.length;
  }

  get size(): number {
    return this.removed.size;
  }

  policy(): number[] {
    return [...this.removed];
  }

  reset(level: number, policy: readonly number[], rowLimit: number): void {
    const { demands } = this;
    const kept =
      demands.length > rowLimit ? demands.toSorted((a, b) => b.violatedAt - a.violatedAt).slice(0, rowLimit) : demands;
    if (kept !== demands) this.known = new Set(kept.map(({ clique }) => clique.join()));
    this.level = level;
    this.demands = [];
    this.holding = [];
    this.violated.length = 0;
    this.gain.fill(0);
    this.loss.fill(0);
    this.moveTo(policy);
    for (const { clique, violatedAt } of kept) this.enrol(clique, violatedAt);
  }

  guide({ variables, values }: FractionalPolicy, strength: number): void {
    this.appeal.fill(0);
    for (const [i, v] of variables.entries()) this.appeal[v] = strength * values[i];
  }

  add(cliques: CliqueList): CliqueList {
    const fresh: Uint32Array[] = [];
    for (const clique of eachClique(cliques)) {
      if (this.known.size < this.known.add(clique.join()).size) fresh.push(clique.slice());
    }
    for (const clique of fresh) this.enrol(clique, this.clock);
    return listCliques(fresh);
  }

  writeTo(point: Point): void {
    point.setPolicy(this.removed);
  }

  complete(): boolean {
    // Trimming may undo a step, so it must stop at some time.
    for (let trims = this.problem.graph.vertices; this.violated.length > 0; ) {
      const step = this.takeStep(-1);
      if (step.length === 0) return false;
      if (step.length > 1 && trims-- > 0) this.trim();
    }
    return true;
  }

  improve(goal: number, patience: number, control: Control): void {
    this.trim();
    while (this.cost > goal) {
      const best = this.policy();
      if (this.satisfy(this.cost - 1, patience, control)) continue;
      this.moveTo(best);
      return;
    }
  }

  satisfy(budget: number, moves: number, control: Control): boolean {
    let [step, dropped] = [[] as readonly number[], -1];
    for (let move = 1; ; move++) {
      while (this.cost > budget) {
        dropped = this.leastMissed(step);
        this.toggle(dropped);
      }
      if (this.violated.length === 0) return true;
      if (move > moves || (move % MOVES_BETWEEN_POLLS === 0 && control.shouldStop())) return false;
      this.raiseImportance();
      step = this.takeStep(dropped);
      if (step.length === 0) return false;
    }
  }

  trim(): void {
    for (const v of this.policy().reverse()) {
      if (this.loss[v] > 0) continue;
      const { length } = this.violated;
      this.toggle(v);
      if (this.violated.length > length) this.toggle(v);
    }
  }

  /** The places of the cliques that a variable lies in. */
  protected abstract cliquesWith(v: number): readonly number[];

  /** Sets the excess: afresh, or after one variable has changed. */
  protected abstract assess(demand: Demand, changed?: number): void;

  /** Adds so many times the clique's part to `gain` and `loss`. */
  protected abstract credit(demand: Demand, times: number): void;

  /** Variables whose removal brings a violated clique lower, or none if there are none. `avoid` was just given back. */
  protected abstract stepFor(demand: Demand, avoid: number): readonly number[];

  /** Hears of each change of the policy, before the cliques do. */
  protected abstract note(v: number, isRemoved: boolean): void;

  /** What a unit of gain or loss is worth, for the variable's cost. */
  protected rateOf(v: number): number {
    return (1 + this.appeal[v]) / this.problem.costs[v];
  }

  private takeStep(avoid: number): readonly number[] {
    const step = this.stepFor(this.violated[Math.floor(this.random() * this.violated.length)], avoid);
    for (const v of step) this.toggle(v);
    return step;
  }

  private moveTo(policy: readonly number[]): void {
    const wanted = new Set(policy);
    for (const v of this.policy()) if (!wanted.delete(v)) this.toggle(v);
    for (const v of wanted) this.toggle(v);
  }

  private enrol(clique: Uint32Array, violatedAt: number): void {
    const demand = { clique, excess: 0, importance: 1, slot: -1, violatedAt, support: [], isExact: true };
    for (const v of clique) {
      this.holding[v] ??= [];
      this.holding[v].push(this.demands.length);
    }
    this.demands.push(demand);
    this.workspace.meter.count(100 * clique.length);
    this.refresh(demand);
  }

  private toggle(v: number): void {
    const { demands, removed } = this;
    const places = this.cliquesWith(v);
    for (const place of places) this.credit(demands[place], -demands[place].importance);
    const isRemoved = !removed.delete(v);
    if (isRemoved) removed.add(v);
    this.cost += (isRemoved ? 1 : -1) * this.problem.costs[v];
    this.movedAt[v] = ++this.clock;
    this.note(v, isRemoved);
    for (const place of places) this.refresh(demands[place], v);
    this.workspace.meter.count(200 + 100 * places.length);
  }

  private refresh(demand: Demand, changed?: number): void {
    const { violated } = this;
    this.assess(demand, changed);
    this.credit(demand, demand.importance);
    if (demand.excess > 0 && demand.slot < 0) {
      demand.slot = violated.push(demand) - 1;
      demand.violatedAt = this.clock;
    } else if (demand.excess <= 0 && demand.slot >= 0) {
      const last = violated.pop() as Demand;
      if (last !== demand) violated[demand.slot] = last;
      last.slot = demand.slot;
      demand.slot = -1;
    }
  }

  private raiseImportance(): void {
    const count = Math.min(this.violated.length, this.workspace.parameters.kernel.raisedAtOnce);
    const first = Math.floor(this.random() * (this.violated.length - count + 1));
    for (const demand of this.violated.slice(first, first + count)) {
      demand.importance++;
      this.credit(demand, 1);
    }
  }

  /** One of the last step only if there is no other. The set lists the oldest first, and those win a tie. */
  private leastMissed(step: readonly number[]): number {
    let [chosen, least] = [-1, Infinity];
    for (const v of this.removed) {
      const missed = step.includes(v) ? Number.MAX_VALUE : this.loss[v] * this.rateOf(v);
      if (missed < least) [chosen, least] = [v, missed];
    }
    this.workspace.meter.count(10 * this.removed.size);
    return chosen;
  }
}
