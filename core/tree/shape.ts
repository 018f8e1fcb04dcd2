import { BRANCH, FIX, OPEN, type ProofStep } from "../certificate/proof.js";

/** How often a path branches to the child that removes its variable, and to the one that keeps it. */
export interface Turns {
  readonly removals: number;
  readonly keeps: number;
}

/** Of finished branchings: sums whose ratio is the share of the nodes that lie below the removal. Large subtrees count most. */
export interface Lean {
  readonly removal: number;
  readonly whole: number;
}

/** What a checked piece tells of the size of its tree. `opened` has the way from its first node to each open one. */
export function shapeOf(steps: readonly Pick<ProofStep, "kind">[]): { opened: Turns[]; lean: Lean } {
  const opened: Turns[] = [];
  const lean = { removal: 0, whole: 0 };
  /** For each branching above the node in hand, the leaves below its first child once that has ended. */
  const above: (number | undefined)[] = [];
  for (const { kind } of steps) {
    if (kind === BRANCH) above.push(undefined);
    if (kind === BRANCH || kind === FIX) continue;
    if (kind === OPEN) {
      const removals = above.filter((first) => first === undefined).length;
      opened.push({ removals, keeps: above.length - removals });
    }
    let leaves = kind === OPEN ? Infinity : 1;
    for (let first = above.at(-1); first !== undefined; first = above.at(-1)) {
      above.pop();
      leaves += first;
      if (leaves === Infinity) continue;
      lean.removal += first * leaves;
      lean.whole += leaves * leaves;
    }
    if (above.length > 0) above[above.length - 1] = leaves;
  }
  return { opened, lean };
}
