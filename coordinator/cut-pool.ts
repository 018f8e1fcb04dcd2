import type { ProofPiece } from "../core/certificate/proof.js";
import type { Parameters } from "../core/parameters.js";
import { encodePiece } from "../proto/pieces.js";

/** A checked leaf at the root of a level, encoded. */
export interface TightRoot {
  readonly number: number;
  readonly level: number;
  readonly leaf: Uint8Array;
}

/**
 * The part of the pool that has rounding cuts and rank cuts. They come as the latest leaves of each level's root. A leaf
 * names just the rows that the LP needed, and has all that they were made from, so an older one may go at any time.
 */
export class CutPool {
  /** The number of leaves that have entered. */
  count = 0;
  kept: readonly TightRoot[] = [];

  constructor(private readonly limits: Parameters["cutPool"]) {}

  /** The leaf must have been checked at the level. */
  add(level: number, leaf: ProofPiece): void {
    if (!leaf.cuts?.length) return;
    const { leavesALevel, leaves } = this.limits;
    const all = [...this.kept, { number: this.count++, level, leaf: encodePiece(leaf) }];
    const outdated = all.filter((each) => each.level === level).slice(0, -leavesALevel);
    this.kept = all.filter((each) => !outdated.includes(each)).slice(-leaves);
  }

  /** The `newest` so many of a level's leaves, from number `first` on. */
  from(first: number, level: number, newest: number): Uint8Array[] {
    const fresh = this.kept.filter((each) => each.number >= first && each.level === level);
    return fresh.slice(-newest).map(({ leaf }) => leaf);
  }
}
