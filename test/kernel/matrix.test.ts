import { expect, test } from "vitest";
import { neighboursOf } from "../../src/graph/adjacency.js";
import { neighbourSets } from "../support/brute-force.js";
import { randomGraph, range } from "../support/graphs.js";
import { kernelOf, ordered } from "./support.js";

test.for([
  [0, 0.97],
  [1, 0.97],
  [0, 0.6],
])("a root's matrix holds each edge among its members and no other (need %i, density %d)", ([need, density]) => {
  const graph = ordered(randomGraph(230, density, 3));
  const adjacent = neighbourSets(graph);
  const kernel = kernelOf(graph);
  const { exports } = kernel;
  kernel.load(0);
  for (const root of range(graph.vertices).filter((v) => graph.innerDegree[v] > 0)) {
    const members = [...neighboursOf(graph, root).subarray(0, graph.innerDegree[root])];
    const rowBytes = 8 * Math.ceil(members.length / 64);
    const wanted = Buffer.alloc(members.length * rowBytes);
    for (const [row, u] of members.entries()) {
      for (const [column, v] of members.entries()) {
        if (adjacent[u].has(v)) wanted[row * rowBytes + (column >> 3)] |= 1 << (column & 7);
      }
    }
    expect(exports.buildMatrix(root, need)).toBe(1);
    expect(wanted.equals(Buffer.from(exports.memory.buffer, exports.built.value, wanted.length)), `${root}`).toBe(true);
  }
});
