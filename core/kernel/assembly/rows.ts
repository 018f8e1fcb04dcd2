import { found } from "./found";
import { allocate, List, lists, Span, span, unset } from "./memory";
import { mix } from "./random";

/** A set of cliques without repeats, numbered in the order of arrival. */
@unmanaged
export class Rows {
  count: i32 = 0;
  members: List = changetype<List>(0);
  /** Where each row ends in `members`, after a leading 0. */
  bounds: List = changetype<List>(0);
  /** When each row last mattered, on its owner's clock. */
  usedAt: List = changetype<List>(0);
  clock: i32 = 0;
  /** Open addressing on a hash of the members. A collision loses a cut, never a proof. */
  hashes: Span<u64> = unset<u64>();
  slots: i32 = 0;

  /** Stands in for `new`, which would take from AssemblyScript's heap the addresses that `allocate` hands out. */
  static create(): Rows {
    const rows = changetype<Rows>(allocate(offsetof<Rows>()));
    rows.members = lists(1);
    rows.bounds = lists(1);
    rows.usedAt = lists(1);
    rows.bounds.push(0);
    return rows;
  }

  @inline
  sizeOf(row: i32): i32 {
    return this.bounds.items[row + 1] - this.bounds.items[row];
  }

  @inline
  membersOf(row: i32): Span<i32> {
    return this.members.items.from(this.bounds.items[row]);
  }

  @inline
  touch(row: i32): void {
    this.usedAt.items[row] = this.clock;
  }

  private remember(clique: Span<i32>, size: i32): bool {
    let hash: u64 = 0;
    for (let i = 0; i < size; i++) hash += mix(clique[i]);
    hash |= 1;
    let slot = <i32>(hash >> 33) & (this.slots - 1);
    for (; this.hashes[slot] != 0; slot = (slot + 1) & (this.slots - 1)) {
      if (this.hashes[slot] == hash) return false;
    }
    this.hashes[slot] = hash;
    return true;
  }

  private rehash(): void {
    this.hashes.zero(this.slots);
    for (let row = 0; row < this.count; row++) this.remember(this.membersOf(row), this.sizeOf(row));
  }

  /** False if the row is known. */
  add(clique: Span<i32>, size: i32): bool {
    if (2 * this.count >= this.slots) {
      this.slots = max(1024, 4 * this.slots);
      this.hashes = span<u64>(this.slots);
      this.rehash();
    }
    if (!this.remember(clique, size)) return false;
    for (let i = 0; i < size; i++) this.members.push(clique[i]);
    this.bounds.push(this.members.length);
    this.usedAt.push(this.clock);
    this.count++;
    return true;
  }

  /** Adds the found cliques, and leaves only those that were new in `found`. */
  takeFound(): void {
    let kept = 0;
    for (let at = 0; at < found.length; ) {
      const length = found.items[at] + 1;
      if (this.add(found.items.from(at + 1), length - 1)) {
        found.items.from(kept).copy(found.items.from(at), length);
        kept += length;
      }
      at += length;
    }
    found.length = kept;
  }

  /** The earliest time such that at most `limit` rows have mattered since. The current moment always stays. */
  private horizon(limit: i32): i32 {
    let low = 0;
    for (let high = this.clock; low < high; ) {
      const middle = low + ((high - low) >> 1);
      let recent = 0;
      for (let row = 0; row < this.count; row++) recent += <i32>(this.usedAt.items[row] >= middle);
      if (recent <= limit) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Keeps about `limit` rows, those that mattered last. `renumbered` gets each row's new number, or −1. */
  evict(limit: i32, renumbered: List): void {
    const since = this.horizon(limit);
    const bounds = this.bounds.items;
    renumbered.length = 0;
    let kept = 0;
    let start = 0;
    for (let row = 0; row < this.count; row++) {
      const end = bounds[row + 1];
      const stays = this.usedAt.items[row] >= since;
      renumbered.push(stays ? kept : -1);
      if (stays) {
        this.members.items.from(bounds[kept]).copy(this.members.items.from(start), end - start);
        this.usedAt.items[kept] = this.usedAt.items[row];
        bounds[kept + 1] = bounds[kept] + end - start;
        kept++;
      }
      start = end;
    }
    this.count = kept;
    this.members.length = bounds[kept];
    this.bounds.length = kept + 1;
    this.usedAt.length = kept;
    this.rehash();
  }
}
