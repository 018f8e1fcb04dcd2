import { expect, test } from "vitest";
import { withinCaches } from "../../../core/caches.js";
import { isOutOfMemory, OutOfMemory } from "../../../core/errors.js";
import { orderedGraphOf } from "../../../core/graph/ordered.js";
import { fitsKernel } from "../../../core/kernel/capacity.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { HANDLE } from "../../../core/kernel/machine.js";
import { PARAMETERS } from "../../../core/parameters.js";
import { cliqueNumber } from "../../support/brute-force.js";
import { graphOf, randomGraph, range } from "../../support/graphs.js";
import { kernelOf, ordered, unitCosts, workspaceOf } from "./support.js";

test("a kernel that is full says so", () => {
  const kernel = kernelOf(ordered(graphOf(3, [])));
  const { raw } = kernel.loaded[HANDLE].machine;
  const overfill = () => range(3).map(() => raw.Variables_new(2 ** 28, 1));
  expect(overfill).toThrow(expect.toSatisfy(isOutOfMemory));
});

test("a small allowance keeps a kernel's matrices within it, and changes no answer", () => {
  const graph = ordered(randomGraph(900, 0.3, 1));
  const [plenty, little] = [PARAMETERS, withinCaches(PARAMETERS, 2 ** 18)].map((parameters) => {
    const { search, scratch, loaded } = workspaceOf(graph, unitCosts(graph), 1, parameters).kernel;
    const { raw } = loaded[HANDLE].machine;
    const top = () => raw.Variables_new(0, 1);
    loaded.load(0);
    const start = top();
    const { clear } = search.sweep(scratch, { goal: "integer", level: 9 }, UNINTERRUPTED);
    return { clear, bytes: top() - start };
  });
  expect([plenty.clear, little.clear]).toEqual([true, true]);
  expect(plenty.bytes).toBeGreaterThan(2 ** 21);
  expect(little.bytes).toBeLessThan(1.1 * 2 ** 20);
});

test("a graph that is too large for a kernel has its inner cores searched there, and no others", () => {
  const core = ordered(randomGraph(30, 0.6, 1));
  const vertices = 40_000_000;
  const starts = new Uint32Array(vertices + 1).fill(core.edges);
  starts.set(core.starts);
  const degrees = new Uint32Array(vertices);
  degrees.set(core.degrees);
  const graph = orderedGraphOf(starts, core.inner, degrees);
  const { search, scratch } = kernelOf(graph, new Float64Array(vertices).fill(1));
  expect([fitsKernel(graph, 1), fitsKernel(graph, 0)]).toEqual([true, false]);
  expect(search.largest(scratch, { level: 1 }, UNINTERRUPTED).level).toBe(cliqueNumber(core));
  expect(() => search.sweep(scratch, { goal: "integer", level: 0 }, UNINTERRUPTED)).toThrow(OutOfMemory);
});
