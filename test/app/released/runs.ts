// The runs whose files the release wrote. test/fixtures/README.md says how.

import { block, curve, readGraph, solve } from "../../../app/index.js";
import { fixture } from "../../core/certificate/files.js";
import { graphOf, randomGraph, randomSource, range } from "../../support/graphs.js";

export const released = (name: string) => fixture(`release/${name}`);

export const MIXED = await readGraph(fixture("mixed.csv"));
export const PRICES = { costs: released("costs.csv"), protect: released("protect.txt") };

export const SPARSE = randomGraph(300, 0.012, 11);
const RANDOM = randomGraph(56, 0.5, 1);
const DENSE = randomGraph(140, 0.85, 1);

/** By the name of the checkpoint: the call that was cut off, and the optima that the release reaches when it is not. */
export const CUT_OFF = {
  "level-mid-tree": {
    graph: RANDOM,
    call: block,
    options: { target: 3, costs: { 1: 2, 2: 3 }, protect: [3] },
    optima: [32],
  },
  "paper-mid-tree": { graph: MIXED, call: solve, options: { budget: 21, method: "paper" }, optima: [4] },
  "level-mid-confirmation": { graph: DENSE, call: solve, options: { budget: 1 }, optima: [26] },
  "paper-mid-confirmation": { graph: DENSE, call: solve, options: { budget: 1, method: "paper" }, optima: [26] },
  "level-mid-curve": { graph: MIXED, call: curve, options: { budgets: [0, 5, 22], ...PRICES }, optima: [7, 6, 4] },
  "paper-mid-curve": {
    graph: MIXED,
    call: curve,
    options: { budgets: [0, 5, 21], method: "paper" },
    optima: [7, 6, 4],
  },
};

/** One large component and many small ones, which the release groups from 262,144 vertices on. */
export function scatteredGraph(vertices: number) {
  const random = randomSource(1);
  const vertex = () => Math.floor(vertices * random() ** 2);
  return graphOf(
    vertices,
    range(150_000).map(() => [vertex(), vertex()] as const),
  );
}
