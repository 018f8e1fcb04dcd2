import { grouped } from "../../core/wording.js";
import type { GraphBuilder } from "../builder.js";
import { finishDimacs, readProblemLine } from "./dimacs.js";
import type { Input } from "./input/bytes.js";
import { type Chunks, peek } from "./input/chunks.js";
import { decodeInput } from "./input/encoding.js";
import { fileFault } from "./input/faults.js";
import { Lines } from "./input/lines.js";
import type { Outcome, Target } from "./reader.js";

/** The lower triangle of the adjacency matrix: for each vertex, whole bytes with a bit for it and each before it. */
class Triangle {
  /** The row being read, from 0, which is also the number of rows finished. */
  row = 0;
  private column = 0;
  private readonly size: number;
  private readonly builder: GraphBuilder;

  constructor(size: number, builder: GraphBuilder) {
    this.size = size;
    this.builder = builder;
  }

  /** Says whether the bytes fit: no bit above the diagonal, and nothing but blanks after the last row. */
  scan(bytes: Buffer): boolean {
    for (let at = 0; at < bytes.length; at++) {
      if (this.row === this.size) return bytes.subarray(at).every((byte) => byte <= 0x20);
      for (let bits = bytes[at]; bits !== 0; ) {
        const offset = Math.clz32(bits) - 24;
        if (this.column + offset > this.row) return false;
        this.builder.addIds(this.row + 1, this.column + offset + 1);
        bits ^= 0x80 >> offset;
      }
      this.column += 8;
      if (this.column > this.row) {
        this.row++;
        this.column = 0;
      }
    }
    return true;
  }
}

async function* only(bytes: Buffer): Chunks {
  yield bytes;
}

/** Binary DIMACS: a line with the length of a text preamble, that preamble, and then a triangle of bits. */
export async function readBinaryDimacs(
  input: Input,
  { start, end }: { start: number; end: number },
  target: Target,
): Promise<Outcome> {
  const { builder } = target;
  const preamble = await peek(only(input.head.subarray(start, end)));
  const lines = new Lines(await decodeInput({ ...input, ...preamble }, "windows-1252"));
  lines.line++;
  const declared = await readProblemLine(lines);
  const triangle = new Triangle(declared.vertices, builder);
  let toSkip = end;
  for await (const chunk of input.all) {
    if (!triangle.scan(chunk.subarray(toSkip))) {
      const cause = `is binary DIMACS, but its bits do not fit ${grouped(declared.vertices)} vertices.`;
      throw fileFault(input.name, `${cause} It may have been copied as text.`);
    }
    toSkip = Math.max(0, toSkip - chunk.length);
  }
  if (triangle.row < declared.vertices) {
    const cause = `declares ${grouped(declared.vertices)} vertices but ends after ${grouped(triangle.row)}.`;
    throw fileFault(input.name, `${cause} The file may be cut short.`);
  }
  builder.undirected = true;
  return { ...finishDimacs({ ...target, lines }, declared), format: "dimacs-binary" };
}
