import type { OrderedGraph } from "../../core/graph/ordered.js";
import { packGraph, unpackGraph } from "./graph-codec.js";
import type { Objects } from "./objects.js";

/** Uploads unless the store has a copy other than `unusable`, so many requests for one graph cause one upload. */
export async function storeGraph(store: Objects, name: string, graph: OrderedGraph, unusable: string): Promise<void> {
  const copy = await store.copyOf(name);
  if (copy === "" || copy === unusable) await store.put(name, packGraph(graph));
}

export async function loadGraph(store: Objects, name: string): Promise<OrderedGraph> {
  return unpackGraph(await store.get(name));
}
