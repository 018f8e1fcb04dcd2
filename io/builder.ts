import { InputError } from "../core/errors.js";
import type { Adjacency } from "../core/graph/adjacency.js";
import { type Graph, type GraphSource, hashGraph } from "../core/graph/graph.js";
import { numberOfLabel, VertexNames } from "../core/graph/labels.js";
import { atOnce, between, type Stages } from "../core/stages.js";
import { counted, grouped, quoted } from "../core/wording.js";
import { GraphFault } from "./formats/input/faults.js";
import { LIMITS } from "./formats/limits.js";
import { compress } from "./indexing/compress.js";
import { checkMemory } from "./indexing/memory.js";
import { keepMutual } from "./indexing/mutual.js";
import { type NumberRange, numberVertices } from "./indexing/numbering.js";
import { PairList } from "./indexing/pair-list.js";
import { type Sides, sidesOf } from "./indexing/sides.js";
import { TextTable } from "./indexing/text-table.js";
import { Workbench } from "./indexing/workbench.js";

export type Label = string | number;

type Origin = Omit<GraphSource, "loops" | "repeats">;

/** A test that needs the whole graph, one-way edges included. It throws an `InputError` to refuse the file. */
export type Check = (graph: Graph, sides: Sides) => void;

/** Whole numbers from 0 up to this are their own ids. */
export const HIGHEST_PLAIN_ID = 2 ** 31 - 1;

/** The most that building takes. */
export const BYTES_PER_ROW = 13;
const BYTES_PER_VERTEX = 12;

/**
 * Collects edges in any order and makes one graph of them, after which it is spent.
 * It holds 8 bytes for each edge added, and 12 while it builds, or 20 with `mutual`.
 */
export class GraphBuilder {
  /** Whether only the pairs that are added in both directions become edges. */
  readonly mutual: boolean;
  /** Set by a reader whose file says that no edge has a direction, which makes every edge mutual. */
  undirected = false;
  /** Lent to the reader until the graph is built. */
  readonly workbench = new Workbench();
  private readonly pairs = new PairList(() => this.checkSize());
  private loneVertices = 0;
  private reverses = 0;
  private declared: NumberRange = { first: 0, count: 0 };
  private readonly text = new TextTable();
  private readonly names = new TextTable();
  /** Pairs of an id and the index of its name. */
  private readonly named = new PairList();

  constructor(mutual = false) {
    this.mutual = mutual;
  }

  /** The edges added so far, loops and repeats included. */
  get rows(): number {
    return this.pairs.count - this.loneVertices - this.reverses;
  }

  addEdge(a: Label, b: Label, isTwoWay = false): void {
    const [u, v] = [this.idOf(a), this.idOf(b)];
    this.addIds(u, v);
    if (isTwoWay) this.addReverse(u, v);
  }

  addVertex(label: Label): void {
    this.addVertexId(this.idOf(label));
  }

  addVertexId(id: number): void {
    // A loop makes its vertex exist and is then dropped, which is all that is wanted.
    this.pairs.add(id, id);
    this.loneVertices++;
  }

  /** Makes `count` consecutive numbers vertices, in place of any range declared before. Allocates nothing yet. */
  declareRange(first: number, count: number): void {
    this.declared = { first, count };
  }

  /** The fast way in for readers. An id is a number up to `HIGHEST_PLAIN_ID` or comes from `idOf` or `idOfText`. */
  addIds(a: number, b: number): void {
    this.pairs.add(a, b);
  }

  /** The same for pairs that stand side by side. */
  addManyIds(pairs: Int32Array): void {
    this.pairs.addAll(pairs);
  }

  /** Says that the edge added from `a` to `b` has no direction, in a file where others may have one. */
  addReverse(a: number, b: number): void {
    if (!this.mutual || a === b) return;
    this.pairs.add(b, a);
    this.reverses++;
  }

  /** For a file whose edges give positions in a list of vertices: each id added so far becomes `ids[id]`. */
  replaceIds(ids: ArrayLike<number>): void {
    this.pairs.replace(ids);
  }

  /** Gives a vertex a name to show beside its label. It is kept as one line, with no control characters. */
  setName(id: number, name: string): void {
    const shown = name.replace(/[\s\p{Cc}]+/gu, " ").trim();
    if (shown === "" || shown === this.labelOf(id)) return;
    this.named.add(id, this.names.internText(shown.normalize()));
  }

  /** A label that is not a plain id becomes a vertex by being asked for. */
  idOf(label: Label): number {
    if (typeof label === "number" && (label | 0) === label && label >= 0) return label;
    const text = String(label);
    const value = numberOfLabel(text);
    if (value >= 0 && value <= HIGHEST_PLAIN_ID) return value;
    // UTF-8 spells all unpaired surrogates alike, which would merge different labels.
    if (/\p{Surrogate}/u.test(text)) throw new GraphFault(`the label ${quoted(text)} is not valid Unicode.`);
    return ~this.text.internText(text);
  }

  /** The id of a label in UTF-8, which must not be the canonical spelling of a number up to `HIGHEST_PLAIN_ID`. */
  idOfText(bytes: Uint8Array, start: number, end: number): number {
    return ~this.text.intern(bytes, start, end);
  }

  /** The same for a label that is a vertex already. For any other it is 0, which is not the id of a text. */
  knownIdOfText(bytes: Uint8Array, start: number, end: number): number {
    return ~this.text.find(bytes, start, end);
  }

  labelOf(id: number): string {
    return id >= 0 ? String(id) : this.text.get(~id);
  }

  /** `check` sees the graph with all its edges, before those that are not mutual are dropped. */
  *building(origin: Origin = { name: "graph", format: "edges", notes: [] }, check?: Check): Stages<Graph> {
    this.checkSize();
    const { rows } = this;
    const chunks = this.pairs.takeChunks();
    const dropsOneWay = this.mutual && !this.undirected;
    const built = dropsOneWay ? 0.5 : 1;
    const labelling = yield* between(0, 0.2 * built, this.number(chunks));
    const sides = check && (yield* between(0.2 * built, 0.2 * built, sidesOf(chunks, labelling.labels.count)));
    const compressing = compress(this.workbench, chunks, { vertices: labelling.labels.count, spends: !dropsOneWay });
    const compressed = yield* between(0.2 * built, 0.9 * built, compressing);
    const repeats = compressed.repeats - this.reverses;
    const loops = rows - repeats - compressed.adjacency.edges;
    const source = { ...origin, loops, repeats };
    function* graphOf(adjacency: Adjacency): Stages<Graph> {
      return { ...adjacency, ...labelling, sha256: yield* hashGraph(adjacency, labelling.labels), source };
    }
    const whole = yield* between(0.9 * built, built, graphOf(compressed.adjacency));
    if (sides) check(whole, sides);
    const graph = dropsOneWay
      ? yield* between(0.98, 1, graphOf(yield* between(0.5, 0.98, keepMutual(whole, chunks))))
      : whole;
    source.notes.push(...this.describeDropped(graph, whole.edges - graph.edges));
    return graph;
  }

  /** Turns the ids in `chunks` into vertices. */
  private *number(chunks: Int32Array[]): Stages<Pick<Graph, "labels" | "names">> {
    const named = this.named.takeChunks();
    const owners = named.map((pairs) => pairs.filter((_, i) => i % 2 === 0));
    const labels = yield* numberVertices(this.workbench, [...chunks, ...owners], this.declared, this.text);
    if (labels.count > LIMITS.vertices) {
      throw new GraphFault(`the graph passes the limit of ${grouped(LIMITS.vertices)} vertices.`);
    }
    if (this.names.count === 0) return { labels };
    const nameOf = new Int32Array(labels.count).fill(-1);
    for (const [chunk, vertices] of owners.entries()) {
      for (let i = 0; i < vertices.length; i++) nameOf[vertices[i]] = named[chunk][2 * i + 1];
    }
    return { labels, names: new VertexNames(nameOf, this.names.packAll(), labels) };
  }

  private describeDropped({ edges, source: { loops, repeats } }: Graph, oneWay: number): string[] {
    const notes: string[] = [];
    if (loops > 0) notes.push(`Dropped ${counted(loops, "loop")}.`);
    if (!this.mutual || this.undirected) {
      if (repeats > 0) notes.push(`Dropped ${counted(repeats, "repeated edge")}; direction is ignored.`);
      if (this.mutual) notes.push("The file is undirected, so --mutual keeps every edge.");
      return notes;
    }
    if (repeats > 0) notes.push(`Merged ${counted(repeats, "row")} with an earlier one for the same pair.`);
    notes.push(
      `Kept ${counted(edges, "pair")} linked in both directions and dropped ${grouped(oneWay)} linked in one.`,
    );
    if (edges === 0 && oneWay > 0) notes.push("If the file lists each undirected edge once, leave out --mutual.");
    return notes;
  }

  private checkSize(): void {
    if (this.rows > LIMITS.edgeRows) {
      throw new GraphFault(`the graph passes the limit of ${grouped(LIMITS.edgeRows)} edges, repeats included.`);
    }
    const text = this.text.footprint + this.names.footprint;
    checkMemory(
      (BYTES_PER_ROW + (this.mutual ? 8 : 0)) * this.pairs.count + BYTES_PER_VERTEX * this.declared.count + text,
    );
  }
}

/** The graph of these edges, with `vertices` added if no edge names them. The labels 7 and "7" are one vertex. */
export function graphFromEdges(edges: Iterable<readonly [Label, Label]>, vertices: Iterable<Label> = []): Graph {
  const builder = new GraphBuilder();
  const isLabel = (end: unknown): boolean => typeof end === "string" || Number.isFinite(end);
  let index = 0;
  for (const edge of edges) {
    if (typeof edge !== "object" || !isLabel(edge?.[0]) || !isLabel(edge[1])) {
      throw new InputError(`The edge at index ${index} is not a pair of labels, each a string or a number.`);
    }
    builder.addEdge(edge[0], edge[1]);
    index++;
  }
  for (const label of vertices) builder.addVertex(label);
  return atOnce(builder.building());
}
