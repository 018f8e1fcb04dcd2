import type { InputError } from "../../../core/errors.js";
import { grouped } from "../../../core/wording.js";
import { LIMITS } from "../limits.js";
import { Byte } from "./byte.js";
import type { Chunks } from "./chunks.js";
import type { Text } from "./encoding.js";
import { lineFault } from "./faults.js";

/** Detection looks at this many lines that are neither blank nor comments, within this many bytes, cut to this width. */
const SAMPLE_LINES = 200;
const SAMPLE_BYTES = 2 ** 22;
const SAMPLE_WIDTH = 2 ** 20;

export interface Line {
  readonly text: string;
  readonly number: number;
}

export interface Sample {
  /** The first lines of the file, without the blank ones. */
  readonly lines: readonly Line[];
  /** Whether they are all that it has. */
  readonly whole: boolean;
}

/** Where the line that includes `at` ends. */
function endOfLine(bytes: Buffer, at: number): number {
  let end = at;
  while (bytes[end] !== Byte.LineFeed && bytes[end] !== Byte.Return) end++;
  return end;
}

export function startOfNextLine(bytes: Buffer, end: number): number {
  return bytes[end] === Byte.Return && end + 1 < bytes.length && bytes[end + 1] === Byte.LineFeed ? end + 2 : end + 1;
}

/** How many bytes are whole lines. A CR at the very end does not count, since its LF may be still to come. */
function wholeLines(chunk: Buffer): number {
  const feed = chunk.lastIndexOf(Byte.LineFeed);
  return feed >= 0 ? feed + 1 : chunk.subarray(0, -1).lastIndexOf(Byte.Return) + 1;
}

/**
 * A file as UTF-8, a block of whole lines at a time. A line ends with LF, CRLF or CR, and the last one always has
 * its end, so a scanner needs no bounds test within a line. Scanners move `at` and `line` themselves.
 */
export class Lines {
  readonly name: string;
  bytes: Buffer = Buffer.alloc(0);
  /** Where the next line starts in `bytes`. */
  at = 0;
  /** The number of the next line, from 1. */
  line = 1;
  private readonly chunks: Chunks;
  /** Bytes received but not yet in a block. They start at the start of a line. */
  private unfinished: Buffer = Buffer.alloc(0);

  constructor({ name, all }: Text) {
    this.name = name;
    this.chunks = all;
  }

  get inBlock(): boolean {
    return this.at < this.bytes.length;
  }

  /** Whether there is another line. Loads the next block if this one is used up. */
  async more(): Promise<boolean> {
    while (!this.inBlock) if (!(await this.extend())) return false;
    return true;
  }

  /** The next line, which must be in the block, without its end. */
  take(): Line {
    const end = this.endOfRow(this.at, this.line);
    const text = this.bytes.toString("utf8", this.at, end);
    this.at = startOfNextLine(this.bytes, end);
    return { text, number: this.line++ };
  }

  /** The rest of the block, for a parser that counts the lines itself. */
  takeBlock(): Buffer {
    const { bytes, at } = this;
    for (let from = at, line = this.line; bytes.length - from > LIMITS.itemBytes; line++) {
      from = startOfNextLine(bytes, this.endOfRow(from, line));
    }
    this.at = bytes.length;
    return bytes.subarray(at);
  }

  /** Passes the empty lines that come next in the block, and says whether a line is left in it. */
  skipEmpty(): boolean {
    const bytes = this.bytes;
    for (; bytes[this.at] === Byte.LineFeed || bytes[this.at] === Byte.Return; this.line++) {
      this.at = startOfNextLine(bytes, this.at);
    }
    return this.inBlock;
  }

  /** The next line that `isSkipped` lets through, trimmed. Blank lines are always skipped. */
  async takeFirst(isSkipped: (text: string) => boolean): Promise<Line | undefined> {
    while (this.inBlock || (await this.more())) {
      if (!this.skipEmpty()) continue;
      const { text, number } = this.take();
      if (text.trim() !== "" && !isSkipped(text.trim())) return { text: text.trim(), number };
    }
    return undefined;
  }

  /** Lets `scan` take what lines it can, and gives each line that it stops at to `handle`, trimmed, unless blank. */
  async drain(scan: () => void, handle: (line: Line) => void): Promise<void> {
    while (await this.more()) {
      for (scan(); this.skipEmpty(); scan()) {
        const { text, number } = this.take();
        if (text.trim() !== "") handle({ text: text.trim(), number });
      }
    }
  }

  /** Gives every line that is not blank to `handle`, trimmed. */
  each(handle: (line: Line) => void): Promise<void> {
    return this.drain(() => {}, handle);
  }

  /** Passes the lines up to and including this one, which must be in the sample. */
  skipThrough(line: number): void {
    while (this.line <= line) this.take();
  }

  /** Looks ahead without taking anything. The result does not depend on how the bytes arrive. */
  async sample(count = SAMPLE_LINES): Promise<Sample> {
    const lines: Line[] = [];
    let offset = 0;
    for (let number = this.line, wanted = count; wanted > 0 && offset < SAMPLE_BYTES; number++) {
      while (this.at + offset === this.bytes.length) if (!(await this.extend())) return { lines, whole: true };
      const end = endOfLine(this.bytes, this.at + offset);
      const text = this.bytes.toString("utf8", this.at + offset, Math.min(end, this.at + offset + SAMPLE_WIDTH));
      offset = startOfNextLine(this.bytes, end) - this.at;
      if (text.trim() === "") continue;
      lines.push({ text, number });
      if (!/^\s*(?:[#%]|c\s)/.test(text)) wanted--;
    }
    return { lines, whole: false };
  }

  fault(line: number, cause: string): InputError {
    return lineFault(this.name, line, cause);
  }

  private endOfRow(at: number, line: number): number {
    const end = endOfLine(this.bytes, at);
    if (end - at > LIMITS.itemBytes) throw this.tooLong(line, LIMITS.itemBytes);
    return end;
  }

  private tooLong(line: number, limit: number): InputError {
    return this.fault(line, `the line is longer than the limit of ${grouped(limit)} bytes.`);
  }

  /** Appends a block to the lines not yet taken. */
  private async extend(): Promise<boolean> {
    const block = await this.nextBlock();
    if (!block) return false;
    this.bytes = this.inBlock ? Buffer.concat([this.bytes.subarray(this.at), block]) : block;
    this.at = 0;
    return true;
  }

  private async nextBlock(): Promise<Buffer | undefined> {
    const ready = wholeLines(this.unfinished);
    if (ready > 0) {
      const block = this.unfinished.subarray(0, ready);
      this.unfinished = this.unfinished.subarray(ready);
      return block;
    }
    const parts = [this.unfinished];
    for (let size = this.unfinished.length; size <= LIMITS.lineBytes; ) {
      const next = await this.chunks.next();
      if (next.done) {
        this.unfinished = Buffer.alloc(0);
        const rest = Buffer.concat(parts);
        const last = rest.at(-1) === Byte.EndOfFile ? rest.subarray(0, -1) : rest;
        return last.length === 0 ? undefined : Buffer.concat([last, Buffer.of(Byte.LineFeed)]);
      }
      // The line that spans two chunks is a block of its own, so that the rest of the chunk needs no copy.
      const length = next.value.indexOf(Byte.LineFeed) + 1 || wholeLines(next.value);
      if (length > 0) {
        this.unfinished = next.value.subarray(length);
        return Buffer.concat([...parts, next.value.subarray(0, length)]);
      }
      parts.push(next.value);
      size += next.value.length;
    }
    throw this.tooLong(this.lineAfterBlock(), LIMITS.lineBytes);
  }

  private lineAfterBlock(): number {
    let line = this.line;
    for (let at = this.at; at < this.bytes.length; at = startOfNextLine(this.bytes, endOfLine(this.bytes, at))) line++;
    return line;
  }
}
