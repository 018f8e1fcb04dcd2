import { expect, test } from "vitest";
import { readGraph } from "../../../app/index.js";
import { cliqueNumber, interdictionOptimum, isClique } from "../../support/brute-force.js";
import { runCli, runJson, startCli, temporaryFile } from "../../support/cli.js";
import { completeGraph, dimacsText, graphOf, randomGraph } from "../../support/graphs.js";
import { expectOptimal } from "../solve/support.js";

const GRAPH = randomGraph(16, 0.6, 2);
const graphFile = () => temporaryFile("graph.clq", dimacsText(GRAPH));
const summary = { vertices: 16, edges: GRAPH.edges, sha256: expect.stringMatching(/^[0-9a-f]{64}$/) };
const number = expect.any(Number);

test("solve --json prints one object with the documented fields, and progress only on standard error", async () => {
  const path = graphFile();
  const { code, stdout, stderr } = await runCli(["solve", path, "-k", "3", "--json"]);
  const result = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(result).toMatchObject({
    formatVersion: 1,
    graph: summary,
    budget: 3,
    cliqueNumber: cliqueNumber(GRAPH),
    stats: { seconds: number, lmin: number, lmax: number, cuts: number, treeNodes: number, resumed: false },
  });
  expect(result.stats.workers).toContainEqual(
    expect.objectContaining({ id: expect.any(String), role: "separator", tasks: number }),
  );
  expectOptimal(await readGraph(path), result, interdictionOptimum(GRAPH, 3));
  expect(stderr).toMatch(/lower\s+upper/);
  expect([...stderr].filter((character) => character < " " && character !== "\n")).toEqual([]);
});

test("--quiet leaves standard error empty, and the summary names the policy", async () => {
  const input = "ann bob\nann hub\nbob hub\ncy di\ncy hub\ndi hub\n";
  const { code, stdout, stderr } = await runCli(["solve", "-", "-k", "1", "--quiet"], { input });
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/optimal/i);
  expect(stdout).toContain("hub");
});

test("the summary shows a name beside its id where the format has both", async () => {
  const input = `*Vertices 3\n1 "Ann"\n2 "Hub"\n3 "Cy"\n*Edges\n1 2\n2 3\n`;
  expect((await runCli(["solve", "-", "-k", "1", "--quiet"], { input })).stdout).toContain("2 (Hub)");
});

test.for([
  ["7%", 100, 7],
  ["7%", 101, 8],
  ["0.07%", 10_000, 7],
  ["0%", 5, 0],
  ["100%", 5, 5],
] as const)("a budget of %s of %i vertices is %i", async ([budget, vertices, expected]) => {
  const input = dimacsText(graphOf(vertices, [[0, 1]]));
  expect((await runJson(["solve", "-", "-k", budget, "--workers", "1"], { input })).budget).toBe(expected);
});

test("clique gives a maximum clique in the file's labels", async () => {
  const result = await runJson(["clique", graphFile()]);
  expect(result).toMatchObject({ status: "optimal", graph: summary, cliqueNumber: cliqueNumber(GRAPH) });
  expect(result.clique).toHaveLength(cliqueNumber(GRAPH));
  expect(
    isClique(
      GRAPH,
      result.clique.map((label: string) => Number(label) - 1),
    ),
  ).toBe(true);
});

test("info counts distinct edges, and says what was dropped", async () => {
  const input = "1 2\n2 1\n2 3\n3 3\n";
  expect((await runJson(["info", "-"], { input })).graph).toMatchObject({ vertices: 3, edges: 2 });
  const { stdout } = await runCli(["info", "-"], { input });
  for (const words of [/1 loop/, /1 repeated edge/, /degeneracy/i]) expect(stdout).toMatch(words);
});

test.for(
  [[], ["solve"], ["clique"], ["info"], ["separator"], ["heuristic"]].map((command) => [[...command, "--help"]]),
)("%j shows examples", async ([args]) => {
  expect(await runCli(args)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Examples?:\n.*interdict /),
    stderr: "",
  });
});

test.for(["stdout", "stderr"] as const)("a reader that closes %s early causes no crash", async (stream) => {
  const run = startCli(["solve", "-", "-k", "2"], { input: dimacsText(completeGraph(6)) });
  run.child[stream].destroy();
  const { code, stderr } = await run.finished;
  expect(stderr).not.toMatch(/EPIPE/);
  expect(code).toBe(0);
});
