import type { Graph } from "../../../core/graph/graph.js";
import { quoted } from "../../../core/wording.js";
import { TextTable } from "../../indexing/text-table.js";
import { isMarked, normalLabel } from "../table/cells.js";
import { folded } from "../table/lookalikes.js";

const NONE = -1;
const SEVERAL = -2;

/** Finds the vertex that a person means by a label or, failing that, by a name. */
export class VertexFinder {
  private byFolded?: TextTable;
  private readonly foldedFrom: number[] = [];
  private byName?: Map<string, number>;
  private marks?: Set<number>;

  constructor(private readonly graph: Graph) {}

  /** Whether the text is a label or a name, be it of several vertices. */
  knows(text: string | undefined): boolean {
    return text !== undefined && this.find(text) !== NONE;
  }

  /** The vertex, or a negative number. */
  find(text: string): number {
    const { labels } = this.graph;
    // A graph that was built in code keeps its labels as they were given, and an export may have put an apostrophe first.
    for (const spelling of [text, normalLabel(text), text.replace(/^'/, "")]) {
      const vertex = labels.indexOf(spelling);
      if (vertex >= 0) return vertex;
    }
    return this.named(text);
  }

  /** The vertex with this name, or a negative number. */
  named(text: string): number {
    const { names, vertices } = this.graph;
    if (!names) return NONE;
    if (!this.byName) {
      this.byName = new Map();
      for (let v = 0; v < vertices; v++) {
        const name = names.get(v);
        if (name !== undefined) this.byName.set(name, this.byName.has(name) ? SEVERAL : v);
      }
    }
    return this.byName.get(normalLabel(text).replace(/\s+/g, " ")) ?? NONE;
  }

  /** Where labels start with "#", a line such as "#tpyo" is a mistake and not a comment. */
  isComment(text: string): boolean {
    if (!isMarked(text) || this.knows(text)) return false;
    const { offsets, bytes } = this.graph.labels.text;
    this.marks ??= new Set(offsets.subarray(0, -1).map((offset) => bytes[offset]));
    return /^(?:#+|%+)(?:\s|$)/.test(text) || !this.marks.has(text.charCodeAt(0));
  }

  /** Why `find` found no vertex, as a sentence. */
  explain(text: string): string {
    if (this.find(text) === SEVERAL) return `several vertices are named ${quoted(text)}. Give the id of the one meant.`;
    const near = this.lookalike(text);
    return `the graph has no vertex ${quoted(text)}.${near ? ` It has ${quoted(near)}.` : ""}`;
  }

  /** A label that differs from the text only in what typing varies. */
  lookalike(text: string): string | undefined {
    const { labels } = this.graph;
    if (!this.byFolded) {
      this.byFolded = new TextTable();
      for (let v = labels.numbers.length; v < labels.count; v++)
        this.foldedFrom[this.byFolded.internText(folded(labels.get(v)))] = v;
    }
    const key = Buffer.from(folded(text));
    const v = this.foldedFrom[this.byFolded.find(key, 0, key.length)] ?? labels.indexOf(folded(text));
    return v < 0 ? undefined : labels.get(v);
  }
}
