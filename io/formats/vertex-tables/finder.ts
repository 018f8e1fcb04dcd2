import type { Graph } from "../../../core/graph/graph.js";
import { quoted } from "../../../core/wording.js";
import { isMarked, normalLabel } from "../table/cells.js";

const NONE = -1;
const SEVERAL = -2;

/** Finds the vertex that a person means by a label or, failing that, by a name. */
export class VertexFinder {
  private readonly graph: Graph;
  private byName?: Map<string, number>;
  private marks?: Set<number>;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** Whether the text is a label or a name, be it of several vertices. */
  knows(text: string | undefined): boolean {
    return text !== undefined && this.find(text) !== NONE;
  }

  /** The vertex, or a negative number. */
  find(text: string): number {
    const { labels } = this.graph;
    // A graph that was built in code keeps its labels as they were given.
    const exact = labels.indexOf(text);
    const vertex = exact >= 0 ? exact : labels.indexOf(normalLabel(text));
    return vertex >= 0 ? vertex : this.named(text);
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
    const { labels } = this.graph;
    const wanted = text.toLowerCase();
    let near = labels.indexOf(text.replace(/^0+(?=\d)|[.,]0+$/g, ""));
    for (let v = labels.numbers.length; near < 0 && v < labels.count; v++) {
      if (labels.get(v).toLowerCase() === wanted) near = v;
    }
    return `the graph has no vertex ${quoted(text)}.${near < 0 ? "" : ` It has ${quoted(labels.get(near))}.`}`;
  }
}
