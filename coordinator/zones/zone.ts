import { DisjointCliques } from "../../core/certificate/disjoint.js";
import type { PieceChecker } from "../../core/certificate/piece-checker.js";
import type { ProofPiece } from "../../core/certificate/proof.js";
import type { RegionProof } from "../../core/certificate/sum.js";
import { type CliqueList, eachClique, joinLists, NO_CLIQUES } from "../../core/graph/cliques.js";
import type { Problem } from "../../core/problem.js";
import { checkVariables, rejectUnless } from "../../proto/validate.js";

/** It leaves no clique above the level whose anchor is in the zone. */
export interface ZonePolicy {
  readonly level: number;
  readonly cost: number;
  readonly policy: readonly number[];
  readonly witnesses: CliqueList;
}

interface ZoneBound extends RegionProof {
  readonly level: number;
}

/** What a run knows of one zone, at every level. Its bounds rest on its own vertices alone. */
export class Zone {
  /** The level down to which its disjoint cliques were sought. */
  packedTo = Infinity;
  /** No clique with its anchor here is larger. */
  ceiling = Infinity;
  /** The worker that had it last, and may have kept its window. */
  owner: string | undefined;
  private disjoint: DisjointCliques;
  /** Neither list holds an entry that another of its entries implies. */
  private policies: ZonePolicy[] = [];
  private bounds: ZoneBound[] = [];
  private readonly tries = new Map<number, number>();

  constructor(
    readonly id: number,
    readonly weight: number,
    private readonly problem: Problem,
    private readonly checker: PieceChecker,
  ) {
    this.disjoint = new DisjointCliques(problem);
  }

  /** How many tasks have sought its policy for the level. */
  triesAt(level: number): number {
    return this.tries.get(level) ?? 0;
  }

  /** At how many levels it has been solved. */
  get levelsTried(): number {
    return this.tries.size;
  }

  countTry(level: number): void {
    this.tries.set(level, this.triesAt(level) + 1);
  }

  policyFor(level: number): ZonePolicy | undefined {
    return this.policies.findLast((known) => known.level <= level);
  }

  packedCost(level: number): number {
    return Math.min(this.disjoint.cost(level), this.problem.totalCost + 1);
  }

  leastCost(level: number): number {
    return Math.max(this.packedCost(level), this.boundFor(level)?.least ?? 0);
  }

  /** The proof of `leastCost`. */
  proofFor(level: number): RegionProof {
    const least = this.leastCost(level);
    const bound = this.boundFor(level);
    return { least, proof: bound?.least === least ? bound.proof : this.disjoint.piece(level, least - 1) };
  }

  /** What a task at the level can start from: the nearest policy, and the cliques that mattered last. */
  startFor(level: number): { policy: readonly number[]; cliques: CliqueList } {
    const nearest = <Entry extends { level: number }>(entries: Entry[]): Entry | undefined =>
      entries.toSorted((a, b) => Math.abs(a.level - level) - Math.abs(b.level - level))[0];
    const { policy = [], witnesses = NO_CLIQUES } = nearest(this.policies) ?? {};
    return { policy, cliques: joinLists([witnesses, nearest(this.bounds)?.proof.cliques ?? NO_CLIQUES]) };
  }

  /** Throws a `RejectedMessage`, and changes nothing, unless they are disjoint cliques of the zone. */
  takePacking(cliques: CliqueList, floor: number): void {
    rejectUnless(this.checker.cliques.firstFault(cliques) < 0, "a cut is not a clique");
    const vertices = this.ownVerticesOf(cliques).sort();
    rejectUnless(
      vertices.every((v, i) => v !== vertices[i + 1]),
      "two cliques share a vertex",
    );
    this.disjoint = new DisjointCliques(this.problem);
    for (const clique of eachClique(cliques)) this.disjoint.add(clique);
    this.packedTo = floor;
  }

  /** Checks a leaf, and keeps what it proves at each of the levels. */
  takeLeaf(proof: ProofPiece, levels: readonly number[]): void {
    const boundAt = this.checker.rootBound(proof);
    this.ownVerticesOf(proof.cliques);
    for (const level of levels) {
      const least = Math.min(boundAt(level).leastCost(), this.problem.totalCost + 1);
      if (least <= (this.boundFor(level)?.least ?? 0)) continue;
      const others = this.bounds.filter((known) => known.level > level || known.least > least);
      this.bounds = [...others, { level, least, proof }].sort((a, b) => a.level - b.level);
    }
  }

  takePolicy(level: number, policy: readonly number[], witnesses: CliqueList): void {
    checkVariables(policy, this.problem);
    const cost = this.problem.costOf(policy);
    rejectUnless(cost < Infinity, "the policy removes a protected vertex");
    if (cost >= (this.policyFor(level)?.cost ?? Infinity)) return;
    const others = this.policies.filter((known) => known.level < level || known.cost < cost);
    this.policies = [...others, { level, cost, policy, witnesses }].sort((a, b) => a.level - b.level);
  }

  private boundFor(level: number): ZoneBound | undefined {
    return this.bounds.find((known) => known.level >= level);
  }

  /** Throws unless each is the zone's. */
  private ownVerticesOf(cliques: CliqueList): Uint32Array {
    const zoneOf = this.problem.graph.zoning?.zoneOf;
    const vertices = new Uint32Array(cliques.length);
    let count = 0;
    for (let at = 0; at < cliques.length; at += cliques[at] + 1) {
      for (let i = at + 1; i <= at + cliques[at]; i++) vertices[count++] = cliques[i];
    }
    const listed = vertices.subarray(0, count);
    rejectUnless(
      listed.every((v) => zoneOf?.[v] === this.id),
      "a clique leaves its zone",
    );
    return listed;
  }
}
