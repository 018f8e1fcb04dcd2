import type { Lean, Turns } from "../core/tree/shape.js";

/** Estimates how much of a tree is done, as if every branching split its nodes the way that the finished ones did. */
export class TreeProgress {
  constructor(
    /** By the open subtrees' ids. */
    readonly turns = new Map<number, Turns>([[0, { removals: 0, keeps: 0 }]]),
    public lean: Lean = { removal: 1, whole: 2 },
  ) {}

  /** From 0 to 1. It may fall as the estimate gets better. */
  get done(): number {
    const share = this.lean.removal / this.lean.whole;
    let open = 0;
    for (const { removals, keeps } of this.turns.values()) open += share ** removals * (1 - share) ** keeps;
    return Math.max(0, 1 - open);
  }

  /** Replaces a subtree by those that its piece left open, whose ids count from `firstId`. */
  advance(subtree: number, firstId: number, opened: readonly Turns[], lean: Lean): void {
    const { removals = 0, keeps = 0 } = this.turns.get(subtree) ?? {};
    this.turns.delete(subtree);
    for (const [i, way] of opened.entries()) {
      this.turns.set(firstId + i, { removals: removals + way.removals, keeps: keeps + way.keeps });
    }
    this.lean = { removal: this.lean.removal + lean.removal, whole: this.lean.whole + lean.whole };
  }
}
