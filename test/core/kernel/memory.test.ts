import { expect, test } from "vitest";
import { withinCaches } from "../../../core/caches.js";
import { isOutOfMemory } from "../../../core/errors.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { HANDLE } from "../../../core/kernel/machine.js";
import { PARAMETERS } from "../../../core/parameters.js";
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
