import { BRANCH, type ProofPiece, SUM } from "../../../core/certificate/proof.js";
import { sumOf } from "../../../core/certificate/sum.js";
import { eachClique } from "../../../core/graph/cliques.js";
import { Point, type Region, type RegionBound } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { checkRegion, rejectUnless, required } from "../../../proto/validate.js";
import type { Run } from "../../run.js";

/** The sum is one piece, which a checker holds whole. It takes no proof that would bring it past this many numbers. */
const MOST_NUMBERS = 1 << 22;

export interface RegionState {
  readonly region: Region;
  least: number;
  proof: ProofPiece | undefined;
  /** `settled`: a policy seems to meet the bound. `outgrown`: its next proof did not fit. */
  status: "open" | "settled" | "outgrown";
  policy?: readonly number[];
}

function numbersIn(proof: ProofPiece | undefined): number {
  return proof?.steps.reduce((sum, { rows }) => sum + 2 * rows.length, proof.cliques.length) ?? 0;
}

function hasBranched({ proof, status }: RegionState): boolean {
  return status !== "settled" || (proof?.steps.some(({ kind }) => kind === BRANCH) ?? false);
}

/** One split of the graph at one level, and the checked bound of each region. */
export class Regions {
  readonly states: readonly RegionState[];
  /** What every policy that reaches the level costs at least. */
  total = 0;
  private numbers = 0;

  /** Throws, as `raise` does, unless the regions are disjoint and their bounds hold. */
  constructor(
    private readonly run: Run,
    readonly level: number,
    regions: readonly Region[],
    private readonly point: Point,
  ) {
    for (const region of regions) checkRegion(region, run.problem.graph.vertices);
    const removable = regions.flatMap(({ vertices }) => vertices.filter((v) => run.problem.costs[v] < Infinity));
    rejectUnless(new Set(removable).size === removable.length, "two regions share a vertex");
    this.states = regions.map((region) => {
      const state: RegionState = { region, least: 0, proof: undefined, status: "open" };
      this.raise(state, required(region.bound, "bound"), Infinity);
      return state;
    });
  }

  get settled(): boolean {
    return this.states.every(({ status }) => status === "settled");
  }

  /** The largest region's tree would be that of the whole graph, unless the rest is large or needs branching too. */
  isWorthBounding(largest: RegionState): boolean {
    return 2 * largest.least < this.total || this.states.some((state) => state !== largest && hasBranched(state));
  }

  /** Throws a `RejectedMessage` or a `ProofError`, and changes nothing, unless the bound holds within the region. */
  raise(state: RegionState, bound: RegionBound, mostNumbers = MOST_NUMBERS): void {
    const { least, settled, best } = bound;
    const inside = new Set(state.region.vertices);
    const isInside = (v: number): boolean => inside.has(v);
    const mayGo = (v: number): boolean => isInside(v) && this.run.problem.costs[v] < Infinity;
    rejectUnless(best?.policy.every(mayGo) ?? true, "a policy leaves its region, or removes a protected vertex");
    if (least > state.least) {
      const proof = { ...fromPiece(required(bound.proof, "proof")), subtree: 0 };
      rejectUnless(Number.isSafeInteger(least) && proof.steps[0]?.kind !== SUM, "a region's bound is malformed");
      const opened = this.run.pieces.check(proof, [], { level: this.level, budget: least - 1 });
      rejectUnless(opened.length === 0, "a region's tree is left open");
      for (const clique of eachClique(proof.cliques))
        rejectUnless(clique.every(isInside), "a clique leaves its region");
      const added = numbersIn(proof) - numbersIn(state.proof);
      if (added > 0 && this.numbers + added > mostNumbers) {
        state.status = "outgrown";
        return;
      }
      this.numbers += added;
      this.total += least - state.least;
      state.least = least;
      state.proof = proof;
    }
    state.status = settled ? "settled" : "open";
    state.policy = best?.policy ?? state.policy;
  }

  /** The proof of `total`, checked once more as a whole. */
  sum(): ProofPiece {
    const piece = sumOf(this.states.flatMap(({ least, proof }) => (proof ? { least, proof } : [])));
    this.run.pieces.check(piece, [], { level: this.level, budget: this.total - 1 });
    return piece;
  }

  /** The regions' policies side by side, and the relaxation's point where there is none. */
  combined(): Point {
    const values = new Map(this.point.variables.map((v, i) => [v, this.point.values[i]]));
    for (const { region, policy } of this.states) {
      if (policy) for (const v of region.vertices) values.delete(v);
      for (const v of policy ?? []) values.set(v, 1);
    }
    return new Point({ variables: [...values.keys()], values: [...values.values()] });
  }
}
