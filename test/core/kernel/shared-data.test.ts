import { expect, test } from "vitest";
import { readGraph } from "../../../io/formats/read.js";
import { dataFile } from "../../support/data.js";
import { kernelOf, ordered, quickLargest, sweep } from "./support.js";

test.for([
  ["dimacs/C125.9.clq", 34],
  ["dimacs/keller4.clq", 11],
  ["dimacs/p_hat300-3.clq", 36],
  ["dimacs/p_hat500-2.clq", 36],
  ["dimacs/DSJC500.5.clq", 13],
  ["dimacs/sanr400_0.5.clq", 13],
  ["dimacs/brock200_1.clq", 21],
  ["dimacs/c-fat200-5.clq", 58],
  ["networks/socfb-MIT8.mtx.gz", 33],
  ["networks/ia-enron-large.mtx.gz", 20],
  ["dimacs10/memplus.graph.gz", 97],
] as const)("the clique number of %s is %i", async ([file, expected], { skip }) => {
  const kernel = kernelOf(ordered(await readGraph(dataFile(`graphs/${file}`, skip))));
  // Starting just below the quick answer makes the exact search both find and refute.
  const level = quickLargest(kernel, 0, 2000).size - 1;
  expect(sweep(kernel, { goal: "largest", level })).toMatchObject({ finished: true, clear: true, level: expected });
});
