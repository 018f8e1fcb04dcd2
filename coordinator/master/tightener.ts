import { PieceChecker, type ProofPiece } from "../../core/certificate/proof.js";
import { CliqueChecker, type CliqueList } from "../../core/graph/cliques.js";
import { Ascent, type Duals } from "../../core/kernel/ascent.js";
import { type Control, type Kernel, UNINTERRUPTED } from "../../core/kernel/kernel.js";
import { Point } from "../../core/kernel/point.js";
import { RowPool } from "../../core/kernel/row-pool.js";
import { type Derivation, ZeroHalfFinder } from "../../core/kernel/zero-half.js";
import { cliqueRows } from "../../core/rows/level-pool.js";
import { halvedLeaf } from "./halved-leaf.js";

const ASCENT_STEPS = { first: 40, later: 15 };
/** A clique with more slack than this seldom helps to make a violated cut. The point moves little between rounds. */
const LISTING = { slack: 0.9, nodesPerAnchor: 2000, everyRounds: 6, cliquesAtOnce: 20_000 };
/** The most that a cut's coefficients may sum to. */
const LONGEST_CUT = { least: 50, perLevel: 4 };
/** Zero-half cuts name their parents by number, so the pool evicts nothing, and the work ends when it has this many entries. */
const MOST_ENTRIES = 1 << 23;
/** The work also ends when the later half of at least this many rounds has gained this share of a vertex's cost at most. */
const STALLED = { rounds: 12, gain: 0.01 };
/** A proof is made again when the bound has risen by this share of a vertex's cost. It takes a good part of a round. */
const WORTH_PROVING = 0.25;

interface Evaluation {
  /** What the multipliers show in floating point, and what the leaf shows exactly. */
  readonly bound: number;
  readonly cost: number;
  readonly leaf?: ProofPiece;
}

/**
 * Raises one level's root bound above that of the cliques' LP, in rounds of dual ascent and zero-half cuts. It has a
 * pool of its own, which holds rows that are no cliques.
 */
export class Halver {
  /** The best so far, in floating point. */
  bound = 0;
  finished = false;
  private duals: Duals = { rows: [], values: [] };
  private control = UNINTERRUPTED;
  private readonly point: Point;
  private readonly pool: RowPool;
  private readonly ascent: Ascent;
  private readonly finder: ZeroHalfFinder;
  /** Of the pool's zero-half cuts, by row. */
  private readonly derivations = new Map<number, Derivation>();
  private readonly checker: PieceChecker;
  private readonly meanCost: number;
  /** The bound before the first round, and after each. */
  private readonly history: number[] = [];
  private readonly steps = this.work();
  private evaluated: Evaluation | undefined;

  /** It takes over the memory of the kernel's `previous` halver, which is then of no more use. */
  constructor(
    private readonly kernel: Kernel,
    readonly level: number,
    cliques: CliqueList,
    previous?: Halver,
  ) {
    this.point = previous?.point ?? new Point(kernel.vertices);
    this.pool = previous?.pool ?? new RowPool(kernel.vertices);
    this.ascent = previous?.ascent ?? new Ascent(this.pool);
    this.finder = previous?.finder ?? new ZeroHalfFinder(this.pool);
    this.ascent.reset();
    this.pool.clear();
    this.pool.add(cliqueRows(cliques, level));
    this.checker = new PieceChecker(new CliqueChecker(kernel.graph), kernel.costs);
    this.meanCost = kernel.vertices.meanCost;
  }

  /** What the later half of the rounds has added to the bound; infinite until the first has ended. */
  get gain(): number {
    const { history } = this;
    return history.length < 2 ? Infinity : history[history.length - 1] - history[(history.length - 1) >> 1];
  }

  /** Works until a pause, or until the bound seems to pass the budget. */
  advance(budget: number, control: Control): void {
    this.control = control;
    while (!this.finished) {
      this.finished = this.steps.next().done === true;
      if (this.passes(budget) || control.shouldPause()) return;
    }
  }

  /** A leaf that refutes `weakest`, a budget of at most `budget`, if one is at hand or worth making. */
  proof(budget: number, weakest: number): ProofPiece | undefined {
    if (this.passes(budget) || this.isWorthProving(weakest)) {
      const leaf = halvedLeaf(this.pool.table(), this.derivations, this.duals);
      this.evaluated = { bound: this.bound, cost: leaf ? this.checker.rootCost(leaf, this.level) : 0, leaf };
    }
    return this.evaluated && this.evaluated.cost > weakest ? this.evaluated.leaf : undefined;
  }

  private passes(budget: number): boolean {
    return this.bound > Math.max(budget, this.evaluated?.bound ?? 0);
  }

  /** Rounding up the components is likely to add about as much as it did last time. */
  private isWorthProving(weakest: number): boolean {
    const { evaluated } = this;
    if (!evaluated) return this.finished || this.history.length > 1;
    const risen = this.bound - evaluated.bound;
    if (this.finished) return risen > 0;
    return risen >= WORTH_PROVING * this.meanCost && evaluated.cost + risen > weakest;
  }

  private get full(): boolean {
    return this.pool.table().variables.length > MOST_ENTRIES;
  }

  /** Yields wherever the work may be paused. */
  private *work(): Generator<void> {
    this.ascent.resume(this.point);
    yield* this.ascend(ASCENT_STEPS.first);
    yield* this.listCliques();
    yield* this.ascend(ASCENT_STEPS.later);
    this.history.push(this.bound);
    for (let round = 1; ; round++) {
      yield* this.findCuts();
      if (round % LISTING.everyRounds === 0) yield* this.listCliques();
      yield* this.ascend(ASCENT_STEPS.later);
      this.history.push(this.bound);
      if (this.full || (round >= STALLED.rounds && this.gain <= STALLED.gain * this.meanCost)) return;
    }
  }

  private *ascend(steps: number): Generator<void> {
    for (let step = 0; step < steps; step++) {
      const { bound } = this.ascent.advance(this.point, Infinity, this.control);
      if (bound > this.bound) {
        this.bound = bound;
        this.duals = this.ascent.duals();
      }
      yield;
    }
  }

  private *listCliques(): Generator<void> {
    const { level } = this;
    const { slack, nodesPerAnchor, cliquesAtOnce: maxCliques } = LISTING;
    for (let first = 0; !this.full; ) {
      const found = this.kernel.search.list(
        this.point,
        { level, slack, first, nodesPerAnchor, maxCliques },
        this.control,
      );
      this.pool.add(cliqueRows(found.cliques, level));
      yield;
      if (found.finished) return;
      first = found.next;
    }
  }

  private *findCuts(): Generator<void> {
    const longest = LONGEST_CUT.least + LONGEST_CUT.perLevel * this.level;
    for (const { rows, derivations } of this.finder.cuts(this.point, this.ascent.tightRows(), longest)) {
      for (const [i, row] of this.pool.add(rows).entries()) if (row >= 0) this.derivations.set(row, derivations[i]);
      yield;
    }
  }
}
