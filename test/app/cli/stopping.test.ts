import { expect, test } from "vitest";
import { readGraph } from "../../../app/index.js";
import { runCli, startCli, temporaryFile } from "../../support/cli.js";
import { dataFile } from "../../support/data.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { expectSound } from "../solve/support.js";

const LIMIT = 2;
/** The promise is one second. A loaded machine may break it for a while, and a real fault does every time. */
const ON_TIME = { retry: { count: 2, delay: 15_000 } };

const hardFile = (vertices = 500, density = 0.9) =>
  temporaryFile("hard.clq", dimacsText(randomGraph(vertices, density, 1)));

async function solveWithLimit(path: string, budget: number) {
  const { code, stdout, seconds } = await runCli([
    "solve",
    path,
    "-k",
    `${budget}`,
    "--time-limit",
    `${LIMIT}`,
    "--json",
  ]);
  const result = JSON.parse(stdout);
  expect([code, result.status]).toEqual([0, "time-limit"]);
  expect(seconds).toBeGreaterThanOrEqual(LIMIT - 0.5);
  expect(seconds).toBeLessThanOrEqual(LIMIT + 1);
  expectSound(await readGraph(path), result);
  return result;
}

test("a time limit is kept while the clique number is out of reach", ON_TIME, async () => {
  expect((await solveWithLimit(hardFile(), 20)).cliqueNumber).toBeNull();
});

test("a time limit is kept while the master has the work", ON_TIME, async () => {
  await solveWithLimit(hardFile(200, 0.7), 60);
});

test.for([
  ["C250.9", 44],
  ["brock400_2", 29],
] as const)("a time limit is kept on %s, with valid bounds", ON_TIME, async ([name, cliqueNumber], { skip }) => {
  const result = await solveWithLimit(dataFile(`graphs/dimacs/${name}.clq`, skip), 20);
  expect([null, cliqueNumber]).toContain(result.cliqueNumber);
  expect(result.lowerBound).toBeLessThanOrEqual(cliqueNumber);
  expect(result.upperBound).toBeGreaterThanOrEqual(cliqueNumber - 20);
});

const PROGRESS_LINE = /^\s*[\d.]+s\s+[1-9]\d*\s+\d+/m;

test.for([
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("%s prints the best result so far and exits with %i", async ([signal, expectedCode]) => {
  const path = hardFile();
  const run = startCli(["solve", path, "-k", "20", "--json"]);
  await run.waitFor(PROGRESS_LINE);
  run.child.kill(signal);
  const { code, stdout } = await run.finished;
  const result = JSON.parse(stdout);
  expect([code, result.status]).toEqual([expectedCode, "interrupted"]);
  expect(result.lowerBound).toBeGreaterThan(0);
  expectSound(await readGraph(path), result);
});

test("Ctrl-C without --json prints a summary that claims no optimum", async () => {
  const run = startCli(["solve", hardFile(), "-k", "20"]);
  await run.waitFor(PROGRESS_LINE);
  run.child.kill("SIGINT");
  const { code, stdout } = await run.finished;
  expect(code).toBe(130);
  expect(stdout).toMatch(/interrupted/i);
});
