// The arithmetic at Friendster's size. The arrays are that large, but only small blocks of them are ever touched.

import { totalmem } from "node:os";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { sharedArray } from "../../../core/graph/adjacency.js";
import { CliqueChecker, listCliques } from "../../../core/graph/cliques.js";
import { GreedyClique } from "../../../core/graph/greedy-clique.js";
import { innerOf, type OrderedGraph, orderedGraphOf } from "../../../core/graph/ordered.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { Windows } from "../../../core/graph/windows.js";
import { CountingMeter } from "../../../core/meter.js";
import { PARAMETERS } from "../../../core/parameters.js";
import { LIMITS } from "../../../io/formats/limits.js";
import { blocksOf } from "../../../io/prepared/format.js";
import { ArrivingGraph, outlineOf, packBlock } from "../../../proto/graph-blocks.js";
import { ship, unship } from "../../../runtime/threads/shipping.js";
import { randomGraph, range } from "../../support/graphs.js";

const FRIENDSTER = { vertices: 65_608_366, edges: 1_806_067_135 };
const CLIQUE = range(12).map((i) => FRIENDSTER.vertices - 12 + i);

/** Its last vertices are a clique, half of it in zone 1. The lists of all the others are never read. */
function hugeGraph(): OrderedGraph {
  const { vertices, edges } = FRIENDSTER;
  const [starts, inner, degrees] = [vertices + 1, edges, vertices].map(sharedArray);
  const each = (edges - 66) / CLIQUE[0];
  for (let v = 0; v <= CLIQUE[0]; v++) starts[v] = Math.round(v * each);
  for (const [i, v] of CLIQUE.entries()) {
    inner.set(CLIQUE.slice(0, i), starts[v]);
    starts[v + 1] = starts[v] + i;
  }
  const zoneOf = new Uint16Array(new SharedArrayBuffer(2 * vertices)).fill(1, CLIQUE[6]);
  return { ...orderedGraphOf(starts, inner, degrees), zoning: { zoneOf, weights: [1, 1] } };
}

test("Friendster is within the stated limits, also with each edge listed both ways under labels of 20 digits", () => {
  expect(LIMITS.vertices).toBeGreaterThan(FRIENDSTER.vertices);
  expect(LIMITS.edges).toBeGreaterThan(FRIENDSTER.edges);
  expect(LIMITS.edgeRows).toBeGreaterThan(2 * FRIENDSTER.edges);
  expect(LIMITS.labelBytes).toBeGreaterThan(20 * FRIENDSTER.vertices);
  expect(LIMITS.unpackedBytes).toBeGreaterThan(2 * 42 * FRIENDSTER.edges);
});

// The system refuses to promise more memory than it has.
describe.skipIf(totalmem() < 16e9)("on a machine of 16 GB or more", () => {
  test("lists that lie beyond 4 GiB are cut into windows, checked, posted to a thread and sent in blocks", () => {
    const { port1, port2 } = new MessageChannel();
    port1.postMessage(ship(hugeGraph()));
    const graph = unship(receiveMessageOnPort(port2).message);
    port1.close();
    expect([...innerOf(graph, CLIQUE[11])]).toEqual(CLIQUE.slice(0, 11));
    expect(new CliqueChecker(graph).firstFault(listCliques([CLIQUE]))).toBe(-1);
    expect(new GreedyClique(graph).through(CLIQUE[11], 10, 20)).toBe(12);
    const [window] = new Windows(graph, graph.zoning, Infinity, new CountingMeter()).covering(1, 11);
    expect([[...window.vertices], window.graph.edges, window.guests.length]).toEqual([CLIQUE, 66, 6]);
    expect([...blocksOf(graph.inner, 2 ** 30)].map(({ byteOffset }) => byteOffset / 2 ** 30)).toEqual(range(7));

    const outline = outlineOf(graph);
    const sizes = outline.blockEnds.map((end, i) => graph.starts[end] - graph.starts[outline.blockEnds[i - 1] ?? 0]);
    expect([sizes.reduce((a, b) => a + b), Math.max(...sizes) <= 2 ** 20]).toEqual([FRIENDSTER.edges, true]);
    outline.blockEnds = [CLIQUE[0], FRIENDSTER.vertices];
    const arriving = Object.assign(new ArrivingGraph(outline), { blocks: 1 });
    arriving.graph.arrived[0] = CLIQUE[0];
    arriving.graph.starts[CLIQUE[0]] = graph.starts[CLIQUE[0]];
    arriving.take(packBlock(graph, outline, 1));
    expect([...innerOf(arriving.graph, CLIQUE[11])]).toEqual(CLIQUE.slice(0, 11));
  });

  test.for([0, 2 ** 18])("an input whose lists start beyond 2^31 is ordered like any other (%d)", (shellsFrom) => {
    const input = randomGraph(60, 0.3, 1);
    const first = 2 * FRIENDSTER.edges - input.neighbours.length;
    const neighbours = new Uint32Array(2 * FRIENDSTER.edges);
    neighbours.set(input.neighbours, first);
    const parameters = { ...PARAMETERS, ordering: { shellsFrom } };
    const far = { ...input, neighbours, offsets: input.offsets.map((offset) => first + offset) };
    expect(orderGraph(far, parameters)).toEqual(orderGraph(input, parameters));
  });
});
