import { Byte } from "../input/byte.js";
import { fileFault } from "../input/faults.js";
import type { TextStream } from "../input/text.js";

export interface Syntax {
  /** The characters that are each a token of their own. */
  readonly marks: string;
  /** Whether a backslash in a string protects the next character. */
  readonly escapes: boolean;
  /** Whether "#" starts a comment that runs to the end of the line. */
  readonly comments: boolean;
}

/** A token is a mark, a string with its quotes, or any other run of characters. */
type TokenHandler = (token: string) => void;

class Tokeniser {
  private readonly text: TextStream;
  private readonly syntax: Syntax;
  private readonly handle: TokenHandler;
  private readonly isMark = new Uint8Array(128);

  constructor(text: TextStream, syntax: Syntax, handle: TokenHandler) {
    this.text = text;
    this.syntax = syntax;
    this.handle = handle;
    for (const mark of syntax.marks) this.isMark[mark.charCodeAt(0)] = 1;
  }

  /** Hands over the tokens that are sure to be whole, and returns the rest. */
  scan(source: string): string {
    const { text } = this;
    let at = 0;
    for (let end = 0; at < source.length; at = end) {
      const code = source.charCodeAt(at);
      const isComment = code === Byte.Hash && this.syntax.comments;
      if (code <= Byte.Space) end = at + 1;
      else if (code === Byte.Quote) end = this.endOfString(source, at);
      else end = isComment ? this.endOfLine(source, at) : this.endOfWord(source, at);
      if (end >= source.length) break;
      if (code > Byte.Space && !isComment) this.handle(source.slice(at, end));
      if (code <= Byte.Quote) text.line += this.lineEnds(source, at, end);
    }
    text.checkLength(source.length - at);
    return source.slice(at);
  }

  private lineEnds(source: string, start: number, end: number): number {
    let count = 0;
    for (let at = start; at < end; at++) {
      const code = source.charCodeAt(at);
      if (code === Byte.LineFeed || (code === Byte.Return && source.charCodeAt(at + 1) !== Byte.LineFeed)) count++;
    }
    return count;
  }

  private endOfString(source: string, start: number): number {
    let at = start + 1;
    for (; at < source.length && source.charCodeAt(at) !== Byte.Quote; at++) {
      if (source.charCodeAt(at) === Byte.Backslash && this.syntax.escapes) at++;
    }
    return at + 1;
  }

  private endOfLine(source: string, start: number): number {
    let at = start;
    while (at < source.length && source[at] !== "\n" && source[at] !== "\r") at++;
    return at;
  }

  private endOfWord(source: string, start: number): number {
    if (this.isMark[source.charCodeAt(start)]) return start + 1;
    let at = start + 1;
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code <= Byte.Space || code === Byte.Quote || this.isMark[code]) break;
    }
    return at;
  }
}

/** Gives each token of a file to `handle`, with `text.line` at the line on which it starts. */
export async function readTokens(text: TextStream, syntax: Syntax, handle: TokenHandler): Promise<void> {
  const tokeniser = new Tokeniser(text, syntax, handle);
  let rest = "";
  for await (const piece of text) rest = tokeniser.scan(rest + piece);
  if (tokeniser.scan(`${rest}\n`) !== "\n")
    throw text.fault("a quote opens and never closes. The file may be cut short.");
}

export function refuseUnclosed(text: TextStream, depth: number): void {
  if (depth > 0) throw fileFault(text.name, "ends before its brackets close. The file may be cut short.");
}
