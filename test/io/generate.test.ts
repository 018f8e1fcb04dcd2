import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { gnp } from "../../io/generate/gnp.js";
import type { Model } from "../../io/generate/model.js";
import { social } from "../../io/generate/social.js";
import { cliqueNumber, neighbourSets } from "../support/brute-force.js";
import { runCli, runJson, startCli, temporaryFolder } from "../support/cli.js";
import { type Edge, graphOf, seeded, seeds } from "../support/graphs.js";

/** Fails unless the model gives as many distinct edges as it declares. */
function drawn(model: Model) {
  const edges: Edge[] = [];
  const pass = model.pass();
  for (let v = 0; v < model.vertices; v++) pass(v, (a, b) => edges.push([a, b]));
  const graph = graphOf(model.vertices, edges);
  expect([graph.vertices, graph.edges, edges.length]).toEqual([model.vertices, model.edges, model.edges]);
  return graph;
}

test.for([0, 0.02, 0.5, 0.98, 1])("G(n, %f) has about that share of the pairs, at every vertex", (p) => {
  const graph = drawn(gnp(400, p, 1));
  const within = (count: number, trials: number) =>
    expect(Math.abs(count - p * trials)).toBeLessThanOrEqual(5 * Math.sqrt(trials * p * (1 - p)));
  within(graph.edges, (400 * 399) / 2);
  for (const near of neighbourSets(graph)) within(near.size, 399);
});

test("a social graph is connected and has exactly the edges asked for, from a tree to the complete graph", () => {
  const shares = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }));
  const property = fc.property(fc.integer({ min: 1, max: 80 }), shares, seeds, (n, share, seed) => {
    const edges = n - 1 + Math.floor((share * (n - 1) * (n - 2)) / 2);
    const graph = drawn(social(n, edges, seed));
    const reached = new Set([0]);
    for (const v of reached) for (const u of neighbourSets(graph)[v]) reached.add(u);
    expect([graph.edges, reached.size]).toEqual([edges, n]);
  });
  fc.assert(property, seeded(200));
});

test("a social graph has hubs and large cliques, which a random graph of its size lacks", () => {
  const [clustered, plain] = [social(3000, 30_000, 1), gnp(3000, 20 / 2999, 1)].map(drawn);
  const top = (graph: typeof plain) => Math.max(...neighbourSets(graph).map((near) => near.size));
  expect(top(clustered)).toBeGreaterThan(4 * top(plain));
  expect(cliqueNumber(clustered)).toBeGreaterThan(3 * cliqueNumber(plain));
});

test.for([
  ["gnp", "-n", "300", "-p", "0.004"],
  ["social", "-n", "300", "-m", "2000"],
])("generate %s gives one graph for a seed, in a pipe, a file or an archive", async (model) => {
  const generate = (...flags: string[]) => runCli(["generate", ...model, ...flags]);
  const piped = async (seed: string) =>
    (await runJson(["info", "-"], { input: (await generate("--seed", seed)).stdout })).graph;
  const graph = await piped("7");
  expect(graph.vertices).toBe(300);
  expect((await piped("8")).sha256).not.toBe(graph.sha256);
  for (const name of ["graph.txt", "graph.clq.gz"]) {
    const path = join(temporaryFolder(), name);
    expect(await generate("--seed", "7", "-o", path)).toMatchObject({ code: 0, stdout: "" });
    expect((await runJson(["info", path])).graph).toEqual(graph);
  }
});

test.for([
  ["gnp -n 10 -p 1.5", /--probability/],
  ["gnp -n ten -p 0.5", /--vertices/],
  ["gnp -n 1000000 -p 0.5", /edges/],
  ["social -n 10 -m 8", /connected graph of 10 vertices.*from 9 to 45/],
  ["social -n 10 --seed -1", /--seed/],
  ["lattice", /unknown command/],
] as const)("generate %s is refused", async ([args, message]) => {
  const outcome = await runCli(["generate", ...args.split(" ")]);
  expect(outcome).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("a reader that closes the pipe ends the generator quietly", async () => {
  const { child, finished } = startCli(["generate", "gnp", "-n", "3000", "-p", "0.5"]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await finished).toMatchObject({ code: 0, stderr: "" });
});

test("an interrupted generator leaves no file", async () => {
  const folder = temporaryFolder();
  const path = join(folder, "graph.clq.gz");
  const { child, finished } = startCli(["generate", "gnp", "-n", "6000", "-p", "1", "-o", path]);
  const isGrowing = (name: string) => (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0) > 0;
  await vi.waitUntil(() => readdirSync(folder).some(isGrowing), { timeout: 60_000 });
  child.kill("SIGINT");
  expect(await finished).toMatchObject({ code: 130 });
  expect(readdirSync(folder)).toEqual([]);
});
