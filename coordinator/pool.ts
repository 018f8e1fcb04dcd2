import { type CliqueChecker, type CliqueList, joinLists } from "../core/graph/cliques.js";
import { hashOf } from "../core/hash.js";
import { RejectedMessage } from "../proto/index.js";
import { rejectUnless } from "../proto/validate.js";
import { HashSet } from "./hash-set.js";

/** A reply stops taking batches at this many numbers. */
const REPLY_WORDS = 1 << 20;

/** The run's cuts, each checked to be a clique, in numbered batches so that nodes can fetch what they lack. */
export class Pool {
  /** The number of distinct cuts that have entered. */
  cuts = 0;
  private readonly batches: CliqueList[] = [];
  /** A collision loses a cut, never a proof. */
  private readonly known = new HashSet();
  private dropped = 0;
  private words = 0;

  /** Past `capacity` numbers the oldest batches go. A cut that still matters is found again. */
  constructor(
    private readonly checker: CliqueChecker,
    private readonly capacity: number,
  ) {}

  get batchCount(): number {
    return this.dropped + this.batches.length;
  }

  get kept(): readonly CliqueList[] {
    return this.batches;
  }

  /** Throws a `RejectedMessage`, and takes none of them, unless all the cuts that are new are cliques. */
  add(cuts: CliqueList): void {
    const fresh = new Uint32Array(cuts.length);
    let [length, count] = [0, 0];
    for (let at = 0, end = 0; at < cuts.length; at = end) {
      end = at + 1 + cuts[at];
      if (end > cuts.length) this.refuse(fresh.subarray(0, length), "a cut is cut short");
      if (!this.known.add(hashOf(cuts, at, end))) continue;
      count++;
      for (let i = at; i < end; i++) fresh[length++] = cuts[i];
    }
    if (length === 0) return;
    const batch = length === fresh.length ? fresh : fresh.slice(0, length);
    if (this.checker.firstFault(batch) >= 0) this.refuse(batch, "a cut is not a clique");
    this.cuts += count;
    this.append(batch);
  }

  /** Sends cuts round again, for nodes that have forgotten them. */
  repeat(cuts: CliqueList): void {
    rejectUnless(this.checker.firstFault(cuts) < 0, "a cut is not a clique");
    this.append(cuts);
  }

  /** The cuts of some batches from `first` on, and the batch to ask from next. Those before the `newest` so many numbers are skipped. */
  from(first: number, newest = Infinity): { cuts: CliqueList; next: number } {
    let start = this.batches.length;
    for (let words = 0; start > Math.max(0, first - this.dropped) && words < newest; )
      words += this.batches[--start].length;
    let end = start;
    for (let words = 0; end < this.batches.length && words < REPLY_WORDS; end++) words += this.batches[end].length;
    return { cuts: joinLists(this.batches.slice(start, end)), next: this.dropped + end };
  }

  private refuse(batch: CliqueList, fault: string): never {
    this.forget(batch);
    throw new RejectedMessage(fault);
  }

  private forget(batch: CliqueList): void {
    for (let at = 0; at < batch.length; at += batch[at] + 1) this.known.delete(hashOf(batch, at, at + 1 + batch[at]));
  }

  private append(batch: CliqueList): void {
    this.batches.push(batch);
    this.words += batch.length;
    while (this.words > this.capacity && this.batches.length > 1) {
      const [oldest] = this.batches.splice(0, 1);
      this.forget(oldest);
      this.words -= oldest.length;
      this.dropped++;
    }
  }
}
