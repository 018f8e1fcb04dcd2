import { Bits, lowest } from "./bits";
import { neighboursOf } from "./graph";
import { branchesAt, chosen, prunedAt, searchWords, suspendedNeed } from "./imcq";
import { List, lists, Span } from "./memory";
import { placeOf } from "./subproblem";

// A search that is suspended inside a root hands over what is left of it, as one part for each depth.

/** The places, among the root's inner neighbours, of the vertices that every clique of this search holds. */
export const prefix: List = lists(1);
/** Each part as three lists, each after its length: its fixed vertices, those that are settled, those to branch on. */
export const parts: List = lists(1);

function addList(members: Span<i32>, set: Bits): void {
  const start = parts.length;
  parts.push(0);
  for (let w = 0; w < searchWords(); w++) {
    for (let bits = set[w]; bits != 0; bits &= bits - 1) parts.push(members[placeOf(lowest(bits, w))]);
  }
  parts.items[start] = parts.length - start - 1;
}

/** Call straight after `findClique` was suspended while it looked for `need` vertices. */
export function handOver(root: i32, need: i32): void {
  const members = neighboursOf(root);
  for (let depth = 0; depth <= need - suspendedNeed; depth++) {
    const pruned = prunedAt(depth);
    const branches = branchesAt(depth);
    for (let w = 0; w < searchWords(); w++) branches[w] &= ~pruned[w];
    parts.push(1 + prefix.length + depth);
    parts.push(root);
    for (let i = 0; i < prefix.length; i++) parts.push(members[prefix.items[i]]);
    for (let i = 1; i <= depth; i++) parts.push(members[placeOf(chosen[need - i])]);
    addList(members, pruned);
    addList(members, branches);
  }
}
