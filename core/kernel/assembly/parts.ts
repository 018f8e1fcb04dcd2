import { Bits, lowest } from "./bits";
import { Imcq } from "./imcq";
import { List, Span } from "./memory";
import { Subproblem } from "./subproblem";

/** What is left of a search that was suspended inside an anchor, as one part for each depth. */
@unmanaged
export class Parts {
  /** Each part as three lists, each after its length: its fixed vertices, those that are settled, those to branch on. */
  readonly list: List = new List();
  private readonly imcq: Imcq = this.subproblem.imcq;

  constructor(private readonly subproblem: Subproblem) {}

  private addList(members: Span<i32>, set: Bits): void {
    const start = this.list.length;
    this.list.push(0);
    for (let w = 0; w < this.imcq.words; w++) {
      for (let bits = set[w]; bits != 0; bits &= bits - 1)
        this.list.push(members[this.subproblem.placeOf(lowest(bits, w))]);
    }
    this.list.items[start] = this.list.length - start - 1;
  }

  /** Call straight after `findClique` was suspended while it looked for `need` vertices. */
  handOver(anchor: i32, members: Span<i32>, prefix: List, need: i32): void {
    for (let depth = 0; depth <= need - this.imcq.suspendedNeed; depth++) {
      const pruned = this.imcq.prunedAt(depth);
      const branches = this.imcq.branchesAt(depth);
      for (let w = 0; w < this.imcq.words; w++) branches[w] &= ~pruned[w];
      this.list.push(1 + prefix.length + depth);
      this.list.push(anchor);
      for (let i = 0; i < prefix.length; i++) this.list.push(members[prefix.items[i]]);
      for (let i = 1; i <= depth; i++) this.list.push(members[this.subproblem.placeOf(this.imcq.chosen[need - i])]);
      this.addList(members, pruned);
      this.addList(members, branches);
    }
  }
}
