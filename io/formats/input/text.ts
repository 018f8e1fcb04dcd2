import { StringDecoder } from "node:string_decoder";
import type { InputError } from "../../../core/errors.js";
import { grouped } from "../../../core/wording.js";
import { LIMITS } from "../limits.js";
import type { Text } from "./encoding.js";
import { lineFault } from "./faults.js";

/** Strings up to this size are young objects that the collector frees cheaply. */
const PIECE_BYTES = 2 ** 16;

/** A file as pieces of text that end anywhere but within a character. */
export class TextStream {
  readonly name: string;
  /** The line that the reader has reached, which it keeps up to date for the sake of messages. */
  line = 1;
  private readonly text: Text;

  constructor(text: Text) {
    this.name = text.name;
    this.text = text;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string, void> {
    const decoder = new StringDecoder();
    for await (const chunk of this.text.all) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield decoder.write(chunk.subarray(at, at + PIECE_BYTES));
    }
  }

  fault(cause: string, line = this.line): InputError {
    return lineFault(this.name, line, cause);
  }

  /** Refuses a value of this length, or a part of one, if it is too long to hold. */
  checkLength(length: number): void {
    if (length <= LIMITS.itemBytes) return;
    const cause = `a single value or element is longer than the limit of ${grouped(LIMITS.itemBytes)} characters.`;
    throw this.fault(`${cause} A closing quote or bracket may be missing.`);
  }

  checkDepth(depth: number): void {
    if (depth > LIMITS.depth) throw this.fault(`the nesting is deeper than the limit of ${LIMITS.depth} levels.`);
  }
}
