import { expect, test } from "vitest";
import { maximumClique, prepare, solve } from "../../../app/index.js";
import { isClique } from "../../support/brute-force.js";
import { startNode, temporaryFile } from "../../support/cli.js";
import { completeGraph, dimacsText, randomGraph } from "../../support/graphs.js";
import { expectSound } from "./support.js";

/** Its clique number is far out of reach. */
const HARD = randomGraph(500, 0.9, 1);

test("a time limit gives sound bounds before the clique number is known", async () => {
  const result = await solve(HARD, { budget: 20, workers: 2, timeLimit: 1 });
  expect(result).toMatchObject({ status: "time-limit", cliqueNumber: null });
  expectSound(HARD, result);
});

test("a clique search that is cut short gives a clique and no clique number", async () => {
  const result = await maximumClique(HARD, { workers: 2, timeLimit: 1 });
  expect(result).toMatchObject({ status: "time-limit", cliqueNumber: null });
  expect(isClique(HARD, result.clique.map(Number))).toBe(true);
});

test("a signal that is aborted already gives sound bounds", async () => {
  const result = await solve(await prepare(HARD), { budget: 20, workers: 2, signal: AbortSignal.abort() });
  expect(result.status).toBe("interrupted");
  expectSound(HARD, result);
});

test("bounds only tighten, and hold the optimum wherever the run is stopped", async () => {
  const graph = randomGraph(70, 0.7, 3);
  const events: { lowerBound: number; upperBound: number }[] = [];
  const whole = await solve(graph, { budget: 10, workers: 2, onProgress: (event) => events.push(event) });
  const lowers = events.map((event) => event.lowerBound);
  const uppers = events.map((event) => event.upperBound);
  expect(lowers).toEqual(lowers.toSorted((a, b) => a - b));
  expect(uppers).toEqual(uppers.toSorted((a, b) => b - a));
  expect(events.at(-1)).toMatchObject({ lowerBound: whole.upperBound, upperBound: whole.upperBound });
  for (const stopAt of [1, 2, 3, 5]) {
    const stop = new AbortController();
    let seen = 0;
    const result = await solve(graph, {
      budget: 10,
      workers: 2,
      signal: stop.signal,
      onProgress: () => ++seen === stopAt && stop.abort(),
    });
    expectSound(graph, result);
    expect(result.lowerBound).toBeLessThanOrEqual(whole.upperBound);
    expect(result.upperBound).toBeGreaterThanOrEqual(whole.upperBound);
  }
});

test.for([
  ["an optimum", completeGraph(6), "{ budget: 2 }", "optimal"],
  ["an optimum long before the time limit", completeGraph(6), "{ budget: 2, timeLimit: 1e7 }", "optimal"],
  ["a time limit", HARD, "{ budget: 20, timeLimit: 0.5 }", "time-limit"],
  ["an abort", HARD, "{ budget: 20, signal: AbortSignal.timeout(500) }", "interrupted"],
  ["an error in its callback", HARD, "{ budget: 20, onProgress() { throw new Error('mine'); } }", "mine"],
] as const)("a program that uses the package exits by itself after %s", async ([, graph, options, printed]) => {
  const program = `
    import { readGraph, solve } from "clique-interdiction";
    const graph = await readGraph(process.argv[1]);
    console.log(await solve(graph, ${options}).then((result) => result.status, (error) => error.message));`;
  const run = startNode(["--input-type=module", "--eval", program, temporaryFile("graph.clq", dimacsText(graph))]);
  expect(await run.finished).toMatchObject({ code: 0, stdout: `${printed}\n`, stderr: "" });
});
