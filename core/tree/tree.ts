import { Decisions, KEPT, removes, vertexOf } from "../certificate/decisions.js";
import { overwhelming } from "../certificate/disjoint.js";
import type { ProofPiece, Question } from "../certificate/proof.js";
import { type Control, type Kernel, UNINTERRUPTED, withoutPauses } from "../kernel/kernel.js";
import { isDense } from "../kernel/search.js";
import { DenseLp } from "../lp/dense-lp.js";
import { loadHighs } from "../lp/highs.js";
import { LevelLp } from "../lp/level-lp.js";
import { type LpSolution, type Relaxation, RelaxationFailed } from "../lp/relaxation.js";
import { warmRows } from "../lp/warm-rows.js";
import type { Meter } from "../meter.js";
import type { CliquePool } from "../rows/level-pool.js";
import { chooseVertex, rank } from "./branching.js";
import { Cutter } from "./cutter.js";
import { searchSubtree } from "./depth-first.js";
import { PieceWriter } from "./piece-writer.js";
import { TreeMemory } from "./tree-memory.js";

const INTEGRAL = 1e-6;
/** A node stops cutting when a round closes less than this share of its gap to the budget. */
const TAILING_OFF = 0.15;
/** Fixing takes as much room in the proof as a leaf, so it must be worth that. */
const LEAST_FIXINGS = 12;
/** A dual below this share of the least cost adds next to nothing, and would join components that are better apart. */
const NOISE = 1e-4;
const POOL_ROWS = 10_000;
/** Duals that fall short although the objective is this far past the budget are not merely rounded. */
const ASTRAY = { share: 1e-3, least: 0.1 };

export interface Exploration {
  readonly piece: ProofPiece;
  /** A policy within the budget that seems to reach the level. Its node stays open, in case it is refuted. */
  readonly policy?: number[];
  /** An exact search found that it does. */
  readonly searched?: boolean;
}

/** Depth-first branch and cut at one level. A node is pruned only by its exact bound. */
export class Tree {
  readonly pool: CliquePool;
  private readonly decisions: Decisions;
  private readonly cutter: Cutter;
  private readonly writer: PieceWriter;
  private readonly meanCost: number;
  private readonly noise: number;
  private readonly dense: boolean;
  private lp: Relaxation;
  /** The dense tableau has failed, and HiGHS takes over at the next subtree. */
  private outgrown = false;
  /** The LP has no rows yet. */
  private cold = true;
  /** Seconds in earlier calls of `explore`, and when this one began. */
  private worked = 0;
  private startedAt = 0;
  private question: Question;
  private control = UNINTERRUPTED;
  private found: Omit<Exploration, "piece"> | undefined;

  constructor(
    readonly kernel: Kernel,
    readonly level: number,
    private readonly meter: Meter,
    private readonly memory = new TreeMemory(kernel),
  ) {
    this.pool = memory.pool;
    this.pool.setLevel(level);
    this.decisions = new Decisions(kernel.costs);
    this.lp = new DenseLp(memory.tableau, this.pool, this.decisions);
    this.cutter = new Cutter(memory, level, meter, () => this.worked + meter.seconds - this.startedAt);
    this.writer = new PieceWriter(this.pool, this.decisions);
    this.meanCost = kernel.vertices.meanCost;
    this.noise = NOISE * kernel.costs.reduce((least, cost) => Math.min(least, cost), this.meanCost);
    this.dense = isDense(kernel.graph, level);
    this.question = { level, budget: 0 };
  }

  dispose(): void {
    this.lp.dispose();
  }

  async useHighs(): Promise<void> {
    this.lp.dispose();
    this.lp = new LevelLp(await loadHighs(), this.pool, this.decisions, this.level);
    this.outgrown = false;
    this.cold = true;
  }

  /** Searches a subtree until it is closed, a policy turns up, or time is out. What is left stays open. */
  async explore(subtree: number, path: readonly number[], budget: number, control: Control): Promise<Exploration> {
    if (this.outgrown) await this.useHighs();
    this.question = { level: this.level, budget };
    this.control = control;
    this.startedAt = this.meter.seconds;
    this.prepareLp();
    const piece = searchSubtree(subtree, path, this.decisions, this.writer, {
      process: () => this.process(),
      mustRest: () => this.found !== undefined || this.outgrown || control.shouldPause(),
    });
    this.worked += this.meter.seconds - this.startedAt;
    return { piece, ...this.takeFound() };
  }

  private takeFound(): Tree["found"] {
    const { found } = this;
    this.found = undefined;
    return found;
  }

  private prepareLp(): void {
    const { lp, pool } = this;
    if (this.cold) this.warmUp();
    this.cold = false;
    const rows = pool.size;
    lp.limitPool(POOL_ROWS);
    // The tableau starts afresh when the pool's rows are renumbered.
    if (lp instanceof DenseLp && pool.size < rows) this.warmUp();
  }

  /** A dense graph's LP is small, and finds its rows at once. */
  private warmUp(): void {
    const { ascent, point } = this.memory;
    if (!this.dense) this.lp.addRows(warmRows(ascent, point, this.question.budget, this.control));
  }

  /** Returns the vertex to branch on, or nothing if the node was written as a leaf or as open. */
  private process(): number | undefined {
    const { decisions, meanCost, question } = this;
    try {
      for (let solution = this.bound(); solution; solution = this.bound()) {
        const component = this.dense ? [] : this.hardestComponent(solution);
        if (!component) return undefined;
        const fixed = this.writer.fix(solution.duals, question, LEAST_FIXINGS);
        const ranked = component.length > 0 ? component.filter((v) => decisions.isFree(v)) : rank(solution, decisions);
        const vertex = chooseVertex(ranked, solution, this.lp, { budget: question.budget, meanCost });
        if (vertex !== undefined) return vertex;
        if (!fixed) throw new RelaxationFailed("its solution neither closes the node nor leaves a vertex to branch on");
      }
    } catch (error) {
      if (!(error instanceof RelaxationFailed && this.lp instanceof DenseLp)) throw error;
      this.outgrown = true;
      this.writer.open();
    }
    return undefined;
  }

  /**
   * A sparse graph's bound falls into components. Rounding them up may close the node, and then this returns nothing. It
   * settles the small components as a rule, so the vertices worth branching on are those of the component with the most.
   */
  private hardestComponent(solution: LpSolution): number[] | undefined {
    const { rows, values } = solution.duals;
    const duals = { rows, values: Float64Array.from(values).map((y) => (y < this.noise ? 0 : y)) };
    if (this.writer.leaf(duals, this.question, "always")) return undefined;
    return this.writer.largestComponent(rank(solution, this.decisions, INTEGRAL));
  }

  /** Solves and cuts. Returns the solution to branch on, or nothing if the node was written as a leaf or as open. */
  private bound(): LpSolution | undefined {
    const { lp, writer, question } = this;
    const { budget } = question;
    if (this.decisions.removedCost > budget && writer.leaf({ rows: [], values: [] }, question)) return undefined;
    let cutoff = budget + 0.002;
    for (let previous = -Infinity; ; ) {
      const solution = lp.solve(cutoff, () => this.control.shouldPause());
      if (!solution) return this.closeUnsolved();
      if (solution.objective > budget && writer.leaf(solution.duals, question)) return undefined;
      if (lp instanceof DenseLp && !(solution.objective <= budget * (1 + ASTRAY.share) + ASTRAY.least)) {
        throw new RelaxationFailed("its duals do not bear out its objective");
      }
      if (solution.status === "cutoff") {
        cutoff = Infinity;
        continue;
      }
      const policy = this.integralPolicy(solution);
      if (!policy && solution.objective - previous <= TAILING_OFF * Math.abs(budget - solution.objective)) {
        return solution;
      }
      previous = solution.objective;
      lp.publish(solution, this.memory.point);
      const control = withoutPauses(this.control);
      const rows = policy ? this.cutter.cutPolicy(policy, control) : this.cutter.cutPoint(control);
      if (Array.isArray(rows)) {
        if (lp.addRows(rows) > 0) continue;
        return solution;
      }
      if (rows) this.found = { policy, searched: rows === "searched" };
      writer.open();
      return undefined;
    }
  }

  private closeUnsolved(): undefined {
    const row = this.pool.blocked((v) => this.decisions.state[v] === KEPT, this.memory.point);
    const duals = row === undefined ? undefined : { rows: [row], values: [overwhelming(this.question.budget)] };
    if (duals && this.writer.leaf(duals, this.question)) return;
    if (!this.control.shouldPause()) throw new RelaxationFailed("it is called infeasible, yet no clique blocks it");
    this.writer.open();
  }

  private integralPolicy({ vertices, values }: LpSolution): number[] | undefined {
    const chosen: number[] = [];
    for (let i = 0; i < values.length; i++) {
      if (values[i] > INTEGRAL && values[i] < 1 - INTEGRAL) return undefined;
      if (values[i] > 0.5 && this.decisions.isFree(vertices[i])) chosen.push(vertices[i]);
    }
    const policy = [...chosen, ...this.decisions.trail.filter(removes).map(vertexOf)];
    const cost = policy.reduce((total, v) => total + this.kernel.costs[v], 0);
    return cost <= this.question.budget ? policy : undefined;
  }
}
