import type { PieceChecker } from "../../core/certificate/piece-checker.js";
import type { ProofPiece } from "../../core/certificate/proof.js";
import { sumOf } from "../../core/certificate/sum.js";
import { coreSize } from "../../core/graph/ordered.js";
import { type Shard, WHOLE_GRAPH } from "../../core/graph/shard.js";
import { unionOf } from "../../core/graph/vertex-lists.js";
import { fitsKernel } from "../../core/kernel/capacity.js";
import type { Parameters } from "../../core/parameters.js";
import type { Problem } from "../../core/problem.js";
import { Zone } from "./zone.js";

/** The zones of a run's graph, the heaviest first. Their bounds add up, and their policies together are one for the graph. */
export class Zones {
  /** Empty for a graph that has none. */
  readonly all: readonly Zone[];
  private readonly fits: boolean[] = [];

  constructor(
    private readonly problem: Problem,
    checker: PieceChecker,
    private readonly tuning: Parameters["zones"],
  ) {
    this.all = problem.graph.zoning?.weights.map((weight, id) => new Zone(id, weight, problem, checker)) ?? [];
  }

  /** Whether a worker can hold the level's whole core. */
  fitsKernel(level: number): boolean {
    this.fits[level] ??= fitsKernel(this.problem.graph, level);
    return this.fits[level];
  }

  /** Whether so little of the graph matters at the level that it is best worked on whole. */
  isSmallCore(level: number): boolean {
    const { graph } = this.problem;
    const { edges, share } = this.tuning.smallCore;
    return graph.starts[coreSize(graph, level)] < Math.min(edges, share * graph.edges) && this.fitsKernel(level);
  }

  /** Every clique above the level. Zone by zone, a worker needs room for one window, and not for the core. */
  wholeSearch(level: number): Shard {
    return this.all.length > 0 && !this.isSmallCore(level) ? { ...WHOLE_GRAPH, ofZones: true } : WHOLE_GRAPH;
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
    return unionOf(this.all.map((zone) => zone.policyFor(level)?.policy ?? []));
  }
}
