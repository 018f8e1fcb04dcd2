import type { Chunks } from "../input/chunks.js";

/** A read went past the bytes at hand. */
export class OutOfBits extends Error {}

/** Reads a stream's bits, the highest of each byte first, from a window that `fill` moves along. */
export class BitReader {
  private readonly chunks: Chunks;
  private bytes: Buffer = Buffer.alloc(0);
  private bytesBefore = 0;
  /** In bits, from the start of `bytes`. */
  private at = 0;

  constructor(chunks: Chunks) {
    this.chunks = chunks;
  }

  get bytesRead(): number {
    return this.bytesBefore + (this.at >>> 3);
  }

  /** Brings `wanted` unread bytes to hand, or all that are left, and says whether there are any. */
  async fill(wanted: number): Promise<boolean> {
    const used = this.at >>> 3;
    const parts = [this.bytes.subarray(used)];
    let size = parts[0].length;
    while (size < wanted) {
      const next = await this.chunks.next();
      if (next.done) break;
      parts.push(next.value);
      size += next.value.length;
    }
    this.bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    this.bytesBefore += used;
    this.at &= 7;
    return size > 0;
  }

  /** Up to 24 bits, left in place. Past the end they are zeros. */
  peek(count: number): number {
    const { bytes, at } = this;
    const i = at >>> 3;
    const word = (bytes[i] << 24) | (bytes[i + 1] << 16) | (bytes[i + 2] << 8) | bytes[i + 3];
    return (word << (at & 7)) >>> (32 - count);
  }

  skip(count: number): void {
    this.at += count;
    if (this.at > 8 * this.bytes.length) throw new OutOfBits();
  }

  /** Up to 24 bits. */
  read(count: number): number {
    const value = this.peek(count);
    this.skip(count);
    return value;
  }

  /** 32 bits, as a signed integer. */
  readWord(): number {
    return (this.read(16) << 16) | this.read(16);
  }

  skipToByte(): void {
    this.skip(-this.at & 7);
  }
}
