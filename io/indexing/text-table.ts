import type { PackedText } from "../../core/graph/labels.js";
import { grouped } from "../../core/wording.js";
import { GraphFault } from "../formats/input/faults.js";
import { LIMITS } from "../formats/limits.js";
import { checkMemory } from "./memory.js";
import { sortText } from "./sort-text.js";

/** Differs from run to run, so that no file collides every time. Nothing that is returned depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

const BYTES_PER_ENTRY = 48;

function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

/** Numbers distinct byte strings from 0, in order of first sight, with no object for any of them. */
export class TextTable {
  count = 0;
  private bytes = Buffer.alloc(1024);
  private offsets = new Uint32Array(64);
  /** Open addressing over pairs: a hash, and the entry's index plus one. */
  private slots = new Int32Array(128);
  private scratch = Buffer.alloc(256);

  /** The bytes that it holds and will need to be sorted and packed. */
  get footprint(): number {
    return 2 * this.offsets[this.count] + BYTES_PER_ENTRY * this.count;
  }

  internText(text: string): number {
    if (3 * text.length > this.scratch.length) this.scratch = Buffer.alloc(3 * text.length);
    return this.intern(this.scratch, 0, this.scratch.write(text));
  }

  /** The index of these bytes, or −1. */
  find(source: Uint8Array, start: number, end: number): number {
    return this.slots[this.slotOf(hashBytes(source, start, end), source, start, end) + 1] - 1;
  }

  intern(source: Uint8Array, start: number, end: number): number {
    const hash = hashBytes(source, start, end);
    const slots = this.slots;
    const slot = this.slotOf(hash, source, start, end);
    if (slots[slot + 1] !== 0) return slots[slot + 1] - 1;
    this.append(source, start, end);
    slots[slot] = hash;
    slots[slot + 1] = this.count;
    if (4 * this.count > slots.length) this.rehash();
    return this.count - 1;
  }

  get(index: number): string {
    return this.bytes.toString("utf8", this.offsets[index], this.offsets[index + 1]);
  }

  lengthOf(index: number): number {
    return this.offsets[index + 1] - this.offsets[index];
  }

  /** The index of every entry, in the order of their bytes. */
  sorted(): Int32Array {
    const order = new Int32Array(this.count).map((_, index) => index);
    sortText({ bytes: this.bytes, offsets: this.offsets }, order);
    return order;
  }

  startsWithDigit(index: number): boolean {
    const byte = this.bytes[this.offsets[index]];
    return byte >= 0x30 && byte <= 0x39;
  }

  /** A copy of these entries, in this order. */
  pack(indices: readonly number[]): PackedText {
    const offsets = new Uint32Array(indices.length + 1);
    for (let i = 0; i < indices.length; i++) offsets[i + 1] = offsets[i] + this.lengthOf(indices[i]);
    const bytes = new Uint8Array(offsets[indices.length]);
    let to = 0;
    for (const index of indices) {
      for (let at = this.offsets[index]; at < this.offsets[index + 1]; at++) bytes[to++] = this.bytes[at];
    }
    return { offsets, bytes };
  }

  packAll(): PackedText {
    const offsets = this.offsets.slice(0, this.count + 1);
    return { offsets, bytes: Uint8Array.prototype.slice.call(this.bytes, 0, offsets[this.count]) };
  }

  /** The slot that has these bytes, or the empty one where they belong. */
  private slotOf(hash: number, source: Uint8Array, start: number, end: number): number {
    const slots = this.slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.holds(slots[slot + 1] - 1, source, start, end))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private holds(index: number, source: Uint8Array, start: number, end: number): boolean {
    if (this.lengthOf(index) !== end - start) return false;
    const bytes = this.bytes;
    for (let at = start, own = this.offsets[index]; at < end; at++, own++) {
      if (bytes[own] !== source[at]) return false;
    }
    return true;
  }

  private append(source: Uint8Array, start: number, end: number): void {
    let to = this.offsets[this.count];
    const needed = to + end - start;
    if (needed > LIMITS.labelBytes) {
      throw new GraphFault(`the labels pass the limit of ${grouped(LIMITS.labelBytes)} bytes in all.`);
    }
    if (needed > this.bytes.length) {
      checkMemory(2 * this.footprint);
      this.bytes = Buffer.concat([this.bytes], Math.min(2 * needed, LIMITS.labelBytes));
    }
    if (this.count + 2 > this.offsets.length) {
      const offsets = new Uint32Array(2 * this.offsets.length);
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    for (let at = start; at < end; at++) this.bytes[to++] = source[at];
    this.offsets[++this.count] = to;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
