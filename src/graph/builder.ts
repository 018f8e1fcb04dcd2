import { InputError } from "./errors.js";
import { compress } from "./formats/indexing/compress.js";
import { type NumberRange, numberVertices } from "./formats/indexing/numbering.js";
import { TextTable } from "./formats/indexing/text-table.js";
import { LIMITS } from "./formats/limits.js";
import { counted, grouped, quoted } from "./formats/wording.js";
import { type Graph, hashGraph } from "./graph.js";
import { numberOfLabel } from "./labels.js";

export type Label = string | number;

/** Whole numbers from 0 up to this are their own ids. */
export const HIGHEST_PLAIN_ID = 2 ** 31 - 1;

const FIRST_CHUNK = 2 ** 10;
const LARGEST_CHUNK = 2 ** 22;

/**
 * Collects edges in any order and makes one graph of them, after which it is spent.
 * It holds 8 bytes for each edge added, and at most 20 while it builds.
 */
export class GraphBuilder {
  /** Full chunks of pairs of ids. */
  private readonly chunks: Int32Array[] = [];
  private pairsInChunks = 0;
  private chunk = new Int32Array(FIRST_CHUNK);
  private used = 0;
  private loneVertices = 0;
  private declared: NumberRange = { first: 0, count: 0 };
  private readonly text = new TextTable();
  private scratch = Buffer.alloc(256);

  /** The edges added so far, loops and repeats included. */
  get rows(): number {
    return this.pairsInChunks + this.used / 2 - this.loneVertices;
  }

  addEdge(a: Label, b: Label): void {
    this.addIds(this.idOf(a), this.idOf(b));
  }

  addVertex(label: Label): void {
    // A loop makes its vertex exist and is then dropped, which is all that is wanted.
    this.addEdge(label, label);
    this.loneVertices++;
  }

  /** Makes `count` consecutive numbers vertices, in place of any range declared before. Allocates nothing yet. */
  declareRange(first: number, count: number): void {
    this.declared = { first, count };
  }

  /** The fast way in for readers. An id is a number up to `HIGHEST_PLAIN_ID` or comes from `idOfText`. */
  addIds(a: number, b: number): void {
    if (this.used === this.chunk.length) this.startChunk();
    this.chunk[this.used] = a;
    this.chunk[this.used + 1] = b;
    this.used += 2;
  }

  /** The id of a label in UTF-8, which must not be the canonical spelling of a number up to `HIGHEST_PLAIN_ID`. */
  idOfText(bytes: Uint8Array, start: number, end: number): number {
    return ~this.text.intern(bytes, start, end);
  }

  build(name = "graph", format = "edges", notes: readonly string[] = []): Graph {
    const { rows, chunks } = this;
    chunks.push(this.chunk.subarray(0, this.used));
    const labels = numberVertices(chunks, this.declared, this.text);
    if (labels.count > LIMITS.vertices) {
      throw new InputError(`The graph passes the limit of ${grouped(LIMITS.vertices)} vertices.`);
    }
    const { adjacency, repeats } = compress(chunks, labels.count);
    const loops = rows - repeats - adjacency.edges;
    const source = { name, format, notes: [...notes], loops, repeats };
    if (loops > 0) source.notes.push(`Dropped ${counted(loops, "loop")}.`);
    if (repeats > 0) source.notes.push(`Dropped ${counted(repeats, "repeated edge")}; direction is ignored.`);
    return { ...adjacency, labels, sha256: hashGraph(adjacency, labels), source };
  }

  private idOf(label: Label): number {
    if (typeof label === "number" && (label | 0) === label && label >= 0) return label;
    const text = String(label);
    const value = numberOfLabel(text);
    if (value >= 0 && value <= HIGHEST_PLAIN_ID) return value;
    if (3 * text.length > this.scratch.length) this.scratch = Buffer.alloc(3 * text.length);
    const length = this.scratch.write(text);
    // UTF-8 spells all unpaired surrogates alike, which would merge different labels.
    if (length !== text.length && /\p{Surrogate}/u.test(text)) {
      throw new InputError(`The label ${quoted(text)} is not valid Unicode.`);
    }
    return this.idOfText(this.scratch, 0, length);
  }

  private startChunk(): void {
    if (this.rows > LIMITS.edgeRows) {
      throw new InputError(`The graph passes the limit of ${grouped(LIMITS.edgeRows)} edges, repeats included.`);
    }
    this.chunks.push(this.chunk);
    this.pairsInChunks += this.used / 2;
    this.chunk = new Int32Array(Math.min(2 * this.chunk.length, LARGEST_CHUNK));
    this.used = 0;
  }
}

/** The graph of these edges, with `vertices` added if no edge names them. The labels 7 and "7" are one vertex. */
export function graphFromEdges(edges: Iterable<readonly [Label, Label]>, vertices: Iterable<Label> = []): Graph {
  const builder = new GraphBuilder();
  for (const [a, b] of edges) builder.addEdge(a, b);
  for (const label of vertices) builder.addVertex(label);
  return builder.build();
}
