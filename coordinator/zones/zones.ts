import type { PieceChecker } from "../../core/certificate/piece-checker.js";
import type { ProofPiece } from "../../core/certificate/proof.js";
import { sumOf } from "../../core/certificate/sum.js";
import type { Problem } from "../../core/problem.js";
import { Zone } from "./zone.js";

/** The zones of a run's graph, the heaviest first. Their bounds add up, and their policies together are one for the graph. */
export class Zones {
  /** Empty for a graph that has none. */
  readonly all: readonly Zone[];
  private readonly variables: number;

  constructor(problem: Problem, checker: PieceChecker) {
    this.variables = problem.costs.length;
    this.all = problem.graph.zoning?.weights.map((weight, id) => new Zone(id, weight, problem, checker)) ?? [];
  }

  sum(figure: (zone: Zone) => number): number {
    return this.all.reduce((total, zone) => total + figure(zone), 0);
  }

  leastCost(level: number): number {
    return this.sum((zone) => zone.leastCost(level));
  }

  /** The proof of `leastCost`. */
  proofFor(level: number): ProofPiece {
    return sumOf(this.all.filter((zone) => zone.leastCost(level) > 0).map((zone) => zone.proofFor(level)));
  }

  /** What `policyFor` costs at most. It is infinite until every zone has a policy. */
  mostCost(level: number): number {
    return this.sum((zone) => zone.policyFor(level)?.cost ?? Infinity);
  }

  /** Every clique has its anchor in some zone, and removing more never makes one. Call only if `mostCost` is finite. */
  policyFor(level: number): number[] {
    const isRemoved = new Uint8Array(this.variables);
    const policy: number[] = [];
    for (const zone of this.all) {
      for (const v of zone.policyFor(level)?.policy ?? []) {
        if (!isRemoved[v]) policy.push(v);
        isRemoved[v] = 1;
      }
    }
    return policy;
  }
}
