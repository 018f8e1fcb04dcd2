import { expect, test } from "vitest";
import { atOnce } from "../../core/stages.js";
import { compress } from "../../io/indexing/compress.js";
import { Workbench } from "../../io/indexing/workbench.js";
import { edgesOf, forGraphs, smallGraphs } from "../support/graphs.js";

test("a band that is too large for WebAssembly's memory gives the same lists", () => {
  forGraphs(smallGraphs(30), 100, (graph, { below }) => {
    const { vertices, edges, offsets, neighbours } = graph;
    const again = edgesOf(graph).filter(() => below(3) === 0);
    const pairs = Int32Array.from([...again.map(([u, v]) => [v, u]), ...edgesOf(graph).reverse()].flat());
    const built = atOnce(compress(new Workbench(), [pairs], { vertices, spends: true, mostBenchArcs: 0 }));
    expect(built).toEqual({ adjacency: { vertices, edges, offsets, neighbours }, repeats: again.length });
  });
});
