import { type CliqueChecker, type CliqueList, joinLists } from "../core/graph/cliques.js";
import { rejectUnless } from "../proto/validate.js";

/** A reply stops taking batches at this many numbers. */
const REPLY_WORDS = 1 << 20;

/** 52 bits. A collision loses a cut, never a proof. */
function hashOf(list: CliqueList, start: number, end: number): number {
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (let at = start; at < end; at++) {
    low = Math.imul(low ^ list[at], 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + list[at], 0x85ebca6b) ^ (high >>> 13);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** The run's cuts, each checked to be a clique, in numbered batches so that nodes can fetch what they lack. */
export class Pool {
  /** The number of distinct cuts that have entered. */
  cuts = 0;
  private readonly batches: CliqueList[] = [];
  private readonly known = new Set<number>();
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
    const hashes = new Set<number>();
    let length = 0;
    for (let at = 0, end = 0; at < cuts.length; at = end) {
      end = at + 1 + cuts[at];
      rejectUnless(end <= cuts.length, "a cut is cut short");
      const hash = hashOf(cuts, at, end);
      if (this.known.has(hash) || hashes.has(hash)) continue;
      hashes.add(hash);
      for (let i = at; i < end; i++) fresh[length++] = cuts[i];
    }
    if (length === 0) return;
    const batch = length === fresh.length ? fresh : fresh.slice(0, length);
    this.requireCliques(batch);
    for (const hash of hashes) this.known.add(hash);
    this.cuts += hashes.size;
    this.append(batch);
  }

  /** Sends cuts round again, for nodes that have forgotten them. */
  repeat(cuts: CliqueList): void {
    this.requireCliques(cuts);
    this.append(cuts);
  }

  /** The cuts of some batches from `first` on, and the batch to ask from next. */
  from(first: number): { cuts: CliqueList; next: number } {
    const start = Math.max(0, first - this.dropped);
    let end = start;
    for (let words = 0; end < this.batches.length && words < REPLY_WORDS; end++) words += this.batches[end].length;
    return { cuts: joinLists(this.batches.slice(start, end)), next: this.dropped + end };
  }

  private requireCliques(cuts: CliqueList): void {
    rejectUnless(this.checker.firstFault(cuts) < 0, "a cut is not a clique");
  }

  private append(batch: CliqueList): void {
    this.batches.push(batch);
    this.words += batch.length;
    while (this.words > this.capacity && this.batches.length > 1) {
      const [oldest] = this.batches.splice(0, 1);
      for (let at = 0; at < oldest.length; at += oldest[at] + 1) {
        this.known.delete(hashOf(oldest, at, at + 1 + oldest[at]));
      }
      this.words -= oldest.length;
      this.dropped++;
    }
  }
}
