import { expect, test } from "vitest";
import { innerOf } from "../../../core/graph/ordered.js";
import { HANDLE } from "../../../core/kernel/machine.js";
import { neighbourSets } from "../../support/brute-force.js";
import { graphOf, randomGraph, range } from "../../support/graphs.js";
import { kernelOf, ordered } from "./support.js";

function expectTrueMatrices(graph, need: number, first = 0): void {
  const adjacent = neighbourSets(graph);
  const kernel = kernelOf(graph);
  const { machine, address } = kernel.loaded[HANDLE];
  const { raw } = machine;
  const builder = raw.MatrixBuilder_new(machine.host, address);
  kernel.loaded.load(0);
  for (const anchor of range(graph.vertices).filter((v) => v >= first && innerOf(graph, v).length > 0)) {
    const members = [...innerOf(graph, anchor)];
    const rowBytes = 8 * Math.ceil(members.length / 64);
    const wanted = Buffer.alloc(members.length * rowBytes);
    for (const [row, u] of members.entries()) {
      for (const [column, v] of members.entries()) {
        if (adjacent[u].has(v)) wanted[row * rowBytes + (column >> 3)] |= 1 << (column & 7);
      }
    }
    expect(raw.MatrixBuilder_build(builder, anchor, need)).toBe(1);
    expect(
      wanted.equals(Buffer.from(raw.memory.buffer, raw.MatrixBuilder_built(builder), wanted.length)),
      `${anchor}`,
    ).toBe(true);
  }
}

test.for([
  [0, 0.97],
  [1, 0.97],
  [0, 0.6],
])("an anchor's matrix holds each edge among its members and no other (need %i, density %d)", ([need, density]) => {
  expectTrueMatrices(ordered(randomGraph(230, density, 3)), need);
});

test("so does that of an anchor whose members' lists are read ahead", () => {
  const vertices = 2 ** 14 + 200;
  const band = range(vertices).flatMap((v) => [1, 2, 3, 5].map((step) => [v, (v + step) % vertices] as const));
  expectTrueMatrices(ordered(graphOf(vertices, band)), 0, 2 ** 14);
});
