import { quoted } from "../../../core/wording.js";
import type { TextStream } from "../input/text.js";
import { readTokens, refuseUnclosed } from "./tokens.js";

// `JSON.parse` needs the whole file in one string, rounds ids above 2^53 and refuses the NaN that Python writes.
// The streaming parsers stream-json and @streamparser/json refuse NaN too.

/** A number is kept as its text, like a string, since it may be a label. */
export type Json = string | boolean | null | Json[] | Map<string, Json>;

/** The keys and indices that lead from the top to a value. */
export type Path = readonly (string | number)[];

export interface JsonVisitor {
  /** Whether to gather the array or object at this path and visit it whole, rather than look inside it. */
  gathers(path: Path): boolean;
  /** Is given what was gathered, and every plain value outside that, with the line on which it starts. */
  visit(path: Path, value: Json, line: number): void;
  /** Is told of each array or object that was not gathered. */
  enter(path: Path): void;
}

interface Frame {
  readonly closer: "]" | "}";
  readonly line: number;
  /** Absent unless it is being gathered. */
  readonly value?: Json[] | Map<string, Json>;
}

type Expected = "a value" | "a key in double quotes" | "a colon" | "a comma" | "the end of the file";

const NUMBER = /^(?:-?(?:\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|Infinity))$/;
const WORDS = new Map<string, Json>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["NaN", null],
]);

class JsonParser {
  private readonly text: TextStream;
  private readonly visitor: JsonVisitor;
  private readonly frames: Frame[] = [];
  private readonly path: (string | number)[] = [];
  private expected: Expected = "a value";
  private gatheredLength = 0;

  constructor(text: TextStream, visitor: JsonVisitor) {
    this.text = text;
    this.visitor = visitor;
  }

  get depth(): number {
    return this.frames.length;
  }

  take(token: string): void {
    const { expected, path } = this;
    const frame = this.frames.at(-1);
    const last = path.length - 1;
    this.gatheredLength = frame?.value ? this.gatheredLength + token.length : 0;
    this.text.checkLength(this.gatheredLength);
    // A comma before a closing bracket is let pass: it can mean only one thing.
    const startOfMember = frame?.closer === "]" ? "a value" : "a key in double quotes";
    if (token === frame?.closer && (expected === "a comma" || expected === startOfMember)) this.close(frame);
    else if (expected === "a value") this.takeValue(token, frame);
    else if (expected === "a colon" && token === ":") this.expected = "a value";
    else if (expected === "a comma" && token === ",") {
      if (frame?.closer === "]") path[last] = Number(path[last]) + 1;
      this.expected = startOfMember;
    } else if (expected === "a key in double quotes" && token.startsWith('"')) {
      path[last] = this.stringOf(token);
      this.expected = "a colon";
    } else this.refuse(token);
  }

  private refuse(token: string): never {
    throw this.text.fault(`the JSON is not valid: expected ${this.expected} but found ${quoted(token)}.`);
  }

  private stringOf(token: string): string {
    try {
      return JSON.parse(token);
    } catch {
      throw this.text.fault(`the JSON is not valid: ${quoted(token)} has a bad escape, or a quote is missing.`);
    }
  }

  private takeValue(token: string, parent: Frame | undefined): void {
    const { line } = this.text;
    if (token === "[" || token === "{") this.open(token === "[", parent);
    else if (token.startsWith('"')) this.deliver(this.stringOf(token), line);
    // In JSON, 7.0 and 7 are one number.
    else if (NUMBER.test(token)) this.deliver(token.replace(/\.0+$/, ""), line);
    else this.deliver(WORDS.has(token) ? (WORDS.get(token) as Json) : this.refuse(token), line);
  }

  private open(isArray: boolean, parent: Frame | undefined): void {
    const gathers = parent?.value !== undefined || this.visitor.gathers(this.path);
    if (!gathers) this.visitor.enter(this.path);
    const value = gathers ? (isArray ? [] : new Map<string, Json>()) : undefined;
    this.text.checkDepth(this.frames.push({ closer: isArray ? "]" : "}", line: this.text.line, value }));
    this.path.push(isArray ? 0 : "");
    this.expected = isArray ? "a value" : "a key in double quotes";
  }

  private close({ value, line }: Frame): void {
    this.frames.pop();
    this.path.pop();
    this.deliver(value, line);
  }

  /** Ends a value, which is undefined if it was only looked inside. */
  private deliver(value: Json | undefined, line: number): void {
    const parent = this.frames.at(-1);
    this.expected = parent ? "a comma" : "the end of the file";
    if (value === undefined) return;
    if (!parent?.value) this.visitor.visit(this.path, value, line);
    else if (Array.isArray(parent.value)) parent.value.push(value);
    else parent.value.set(String(this.path.at(-1)), value);
  }
}

/** Streams a JSON document past `visitor`, holding one gathered value at a time. */
export async function readJson(text: TextStream, visitor: JsonVisitor): Promise<void> {
  const parser = new JsonParser(text, visitor);
  await readTokens(text, { marks: "[]{}:,", escapes: true, comments: false }, (token) => parser.take(token));
  refuseUnclosed(text, parser.depth);
}
