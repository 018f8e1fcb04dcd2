import type { OrderedGraph } from "../../core/graph/ordered.js";
import { loadGraph } from "./graph-store.js";
import type { Objects } from "./objects.js";

const MOST_GRAPHS = 2;

/** Asks a coordinator to store its graph, in place of the named copy if there is one. */
export type Restore = (unusable: string) => Promise<unknown>;

/** The graphs that a node used last. Its threads share one download and one copy in memory. */
export class GraphCache {
  private readonly graphs = new Map<string, Promise<OrderedGraph>>();

  constructor(private readonly store: Objects) {}

  async get(name: string, restore: Restore): Promise<OrderedGraph> {
    const graph = this.graphs.get(name) ?? this.download(name, restore);
    this.graphs.delete(name);
    this.graphs.set(name, graph);
    for (const stale of [...this.graphs.keys()].slice(0, -MOST_GRAPHS)) this.graphs.delete(stale);
    try {
      return await graph;
    } catch (error) {
      if (this.graphs.get(name) === graph) this.graphs.delete(name);
      throw error;
    }
  }

  private async download(name: string, restore: Restore): Promise<OrderedGraph> {
    const copy = await this.store.copyOf(name);
    const stored = copy === "" ? undefined : await loadGraph(this.store, name).catch(() => undefined);
    if (stored) return stored;
    await restore(copy);
    return loadGraph(this.store, name);
  }
}
