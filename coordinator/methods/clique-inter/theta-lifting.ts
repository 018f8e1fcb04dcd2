import { ExactBound } from "../../../core/certificate/bound.js";
import { Decisions, keeping } from "../../../core/certificate/decisions.js";
import { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { FIX, OPEN, type ProofPiece, type Question, step } from "../../../core/certificate/proof.js";
import { type CliqueList, eachClique } from "../../../core/graph/cliques.js";
import type { Problem } from "../../../core/problem.js";

/**
 * Down-lifting. If disjoint cliques show that no policy within the budget which removes v goes below |K|, then v's
 * coefficient in K's cut can be 0. That holds for all such vertices at once: a policy that removes any of them has
 * θ ≥ |K| outright, and one that removes none meets the cut as it was.
 */
export class Lifting {
  private readonly disjoint: DisjointCliques;
  private readonly decisions: Decisions;
  private readonly bound: ExactBound;
  private readonly dearest: number;
  /** For each level, the vertices that no policy which reaches it can remove, if there may be any. */
  private readonly futile = new Map<number, Uint8Array | undefined>();

  constructor(
    cliques: CliqueList,
    private readonly problem: Problem,
    private readonly budget: number,
  ) {
    const { costs } = problem;
    this.disjoint = new DisjointCliques(problem);
    for (const clique of eachClique(cliques)) this.disjoint.add(clique);
    this.decisions = new Decisions(costs);
    this.bound = new ExactBound(this.decisions);
    this.dearest = cliques.length === 0 ? 0 : costs.reduce((most, c) => (c === Infinity ? most : Math.max(most, c)), 0);
  }

  /** The vertices whose coefficient in the clique's cut stays 1. */
  support(clique: Uint32Array): Uint32Array {
    const futile = this.futileAt(clique.length - 1);
    return futile ? clique.filter((v) => !futile[v]) : clique;
  }

  /**
   * A proof knows only plain cuts. This piece keeps those of `vertices` that cuts above the level may have lost,
   * after which such a cut and its plain form are the same. Undefined if the subtree needs none.
   */
  justify(
    subtree: number,
    path: readonly number[],
    vertices: Iterable<number>,
    { level }: Question,
  ): ProofPiece | undefined {
    const { decisions, bound, budget } = this;
    if (!this.futileAt(level)) return undefined;
    const piece = { ...this.evaluate(level, path), subtree };
    if (bound.exceeds(budget)) return piece;
    const forced = [...new Set(vertices)]
      .filter((v) => decisions.isFree(v) && bound.forces(keeping(v), budget))
      .map(keeping);
    if (forced.length === 0) return undefined;
    return { ...piece, steps: [{ ...piece.steps[0], kind: FIX, decisions: forced }, step(OPEN)] };
  }

  private futileAt(level: number): Uint8Array | undefined {
    const { decisions, bound, budget } = this;
    const { costs } = this.problem;
    if (this.futile.has(level)) return this.futile.get(level);
    let futile: Uint8Array | undefined;
    if (this.disjoint.cost(level) + this.dearest > budget) {
      this.evaluate(level, []);
      futile = Uint8Array.from(costs, (_, v) => Number(decisions.isFree(v) && bound.forces(keeping(v), budget)));
    }
    this.futile.set(level, futile);
    return futile;
  }

  private evaluate(level: number, path: readonly number[]): ProofPiece {
    const piece = this.disjoint.piece(level, this.budget);
    const [{ rows, multipliers, denominator }] = piece.steps;
    const derived = Array.from(eachClique(piece.cliques), (clique) => this.problem.rowOf(clique, level));
    this.decisions.moveTo(path);
    this.bound.evaluate({ rows: rows.map((place) => derived[place]), multipliers, denominator });
    return piece;
  }
}
