import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { block, curve, graphFromEdges, InputError, readGraph, solve, verify } from "../../../app/index.js";
import { BRANCH, LEAF, OPEN, step } from "../../../core/certificate/proof.js";
import { certificateBytes } from "../../../core/certificate/writer.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { summarise } from "../../../core/graph/graph.js";
import { runCli, runJson, startCli, temporaryFile } from "../../support/cli.js";
import { startCluster } from "../../support/cluster.js";
import {
  completeGraph,
  cycleGraph,
  dimacsText,
  disjointUnion,
  graphOf,
  randomGraph,
  range,
} from "../../support/graphs.js";
import { expectCertified, fixture, labelled, linesOf, newPath } from "./files.js";

const MIXED = fixture("mixed.csv");
const HARBOUR = "examples/harbour.csv";

test.for(["block-v1", "curve-v1", "infeasible-v1", "block-v2"])("the stored certificate %s holds", async (name) => {
  const path = fixture(`${name}.cert`);
  const points = linesOf(path).filter(({ type }) => type === "claim");
  await expectCertified(await readGraph(MIXED), path, { points });
});

test("the example in the specification holds", async () => {
  const [, text] = /```json\n(.*?)```/s.exec(readFileSync("docs/certificates.md", "utf8"));
  const cycle = graphFromEdges(["ab", "bc", "cd", "de", "ea"].map(([u, v]) => [u, v] as const));
  await expectCertified(cycle, temporaryFile("example.cert", text), linesOf(temporaryFile("lines", text))[1]);
});

test("verify imports neither HiGHS, the bus nor any role", async () => {
  const { metafile } = await build({
    entryPoints: ["app/cli/verify-command.ts", "runtime/threads/search-worker.ts"],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    outdir: "unwritten",
    write: false,
    metafile: true,
  });
  const imported = Object.entries(metafile.inputs).flatMap(([path, { imports }]) => [
    path,
    ...imports.map((each) => each.path),
  ]);
  expect(imported).toEqual(expect.arrayContaining(["core/certificate/bound.ts", "core/kernel/search.ts"]));
  const forbidden =
    /^(highs|nats|protobufjs)|^(core\/(lp|tree)|runtime\/nats|proto|coordinator|\w+-node)\/|^runtime.*bus/;
  expect(imported.filter((path) => forbidden.test(path))).toEqual([]);
});

test.for([
  [["solve", "-k", "3"], /Budget 3: removing 2 vertices leaves no clique larger than 6, and no policy does better/],
  [["curve", "--budgets", "0,4,100%"], /Budget 0: .*\n.*Budget 4: .*\n.*Budget 26: .* larger than 0/],
  [["block", "--target", "4"], /Target 4: .* none is cheaper/],
] as const)("the command %j writes a certificate that verify accepts", async ([[command, ...flags], summary]) => {
  const path = newPath();
  const result = await runJson([command, HARBOUR, ...flags, "--workers", "1", "--certificate", path]);
  expect(readdirSync(dirname(path))).toEqual(["proof.cert"]);
  expect(await runCli(["verify", HARBOUR, path])).toMatchObject({ code: 0, stdout: expect.stringMatching(summary) });
  await expectCertified(await readGraph(HARBOUR), path, result);
});

test("Ctrl-C leaves a certificate of the bounds that were reached", async () => {
  const graph = temporaryFile("dense.clq", dimacsText(randomGraph(200, 0.6, 1)));
  const path = newPath();
  const run = startCli(["solve", graph, "-k", "80", "--json", "--certificate", path]);
  await run.waitFor(/disjoint cliques|root LP/);
  run.child.kill("SIGINT");
  const { code, stdout } = await run.finished;
  expect(code).toBe(130);
  const { lowerBound, upperBound } = JSON.parse(stdout);
  expect(lowerBound).toBeGreaterThan(0);
  expect(await runJson(["verify", graph, path])).toMatchObject({
    valid: true,
    kind: "certificate",
    claims: [{ status: "interrupted", lowerBound, upperBound }],
  });
});

test("trees from nodes on a real NATS server are certified, and again when the named run is resumed", async () => {
  const cluster = await startCluster(["separator", "heuristic", "branch"]);
  onTestFinished(() => cluster.stop());
  const graph = await readGraph(MIXED);
  const options = { nats: cluster.url, costs: { n1: 2 }, protect: ["007"] };
  let cost = 0;
  for (const resumed of [false, true]) {
    const certificate = newPath();
    const result = await block(graph, { ...options, target: 3, run: "proof", certificate });
    expect(result).toMatchObject({ status: "optimal", stats: { resumed } });
    expect(await expectCertified(graph, certificate, result)).toBeGreaterThan(1);
    cost = result.upperBound;
  }
  const certificate = newPath();
  await expectCertified(graph, certificate, await curve(graph, { ...options, budgets: [3, cost - 1], certificate }));
});

test.for([
  ["no vertex", graphOf(0, [])],
  ["no edge", graphOf(3, [])],
] as const)("a graph with %s is certified", async ([, graph]) => {
  const options = { workers: 1, certificate: newPath() };
  await expectCertified(graph, options.certificate, await curve(graph, { ...options, budgets: [0, 2, 3] }));
  await expectCertified(graph, options.certificate, await block(graph, { ...options, target: 0 }));
});

test("a bound that holds only component by component is certified, and again from a checkpoint", async () => {
  const graph = disjointUnion(...range(30).map((i) => cycleGraph(5 + 2 * (i % 3))));
  const options = { workers: 1, checkpoint: newPath("run.checkpoint"), certificate: newPath() };
  for (const resumed of [false, true]) {
    const result = await block(graph, { ...options, target: 1 });
    expect(result).toMatchObject({ status: "optimal", upperBound: 120, stats: { resumed } });
    await expectCertified(graph, options.certificate, result);
  }
  const result = await curve(graph, { workers: 1, budgets: [119, 120], certificate: options.certificate });
  expect(result.points.map(({ lowerBound }) => lowerBound)).toEqual([2, 1]);
  await expectCertified(graph, options.certificate, result);
});

test("each clique is written once until the table is full, and leaves follow the table as it is emptied", async () => {
  const graph = disjointUnion(completeGraph(3), completeGraph(3));
  const original = Uint32Array.from(range(6).reverse());
  const cliques = listCliques([range(3), [3, 4, 5]]);
  const leaf = step(LEAF, { rows: [0, 1], multipliers: [1, 1], denominator: 1 });
  const pieces = [
    { subtree: 0, cliques: listCliques([[3, 4]]), steps: [step(BRANCH), step(OPEN), step(OPEN)] },
    ...[2, 1].map((subtree) => ({ subtree, cliques, steps: [leaf] })),
  ];
  const claim = { budget: 1, status: "optimal", lowerBound: 3, upperBound: 3, policy: [], cost: 0 };
  const evidence = (kept) => ({
    graph: summarise(graph),
    original,
    variables: original,
    problem: { kind: "vertices", forms: 1, costs: new Float64Array(6).fill(1) },
    claims: [claim],
    proofs: [{ level: 2, budget: 1, pieces: () => kept }],
  });
  for (const [tableWords, types] of [
    [100, "cliques piece cliques piece piece"],
    [5, "cliques piece cliques piece forget cliques piece"],
  ] as const) {
    const path = temporaryFile("proof.cert", await buffer(certificateBytes(evidence(pieces), tableWords)));
    expect(
      linesOf(path)
        .slice(3, -1)
        .map(({ type }) => type),
    ).toEqual(types.split(" "));
    expect(await expectCertified(graph, path, claim)).toBe(2);
  }
  await expect(buffer(certificateBytes(evidence(pieces.slice(0, 2))))).rejects.toThrow(/not kept/);
});

test("a certificate may be compressed, and either file may be standard input", async () => {
  const certificate = readFileSync(fixture("block-v1.cert"));
  expect(await runJson(["verify", MIXED, "-"], { input: gzipSync(certificate) })).toMatchObject({ valid: true });
  const { stdout } = await runCli(["verify", "-", fixture("block-v1.cert")], { input: readFileSync(MIXED) });
  expect(stdout).toMatch(/holds.*3 vertices of a cost other than 1, and 2 protected/s);
});

test("costs and protection that are given must agree with a certificate's own", async () => {
  const check = (options) => verify(MIXED, fixture("block-v1.cert"), options);
  const costs = { n1: 2, Zoë: 3, 9: 2 };
  expect(await check({ costs, protect: ["007", "n5"] })).toMatchObject({ valid: true });
  expect(await check({ costs })).toMatchObject({ valid: true });
  expect(await check({ costs: { ...costs, n1: 5 } })).toMatchObject({
    reason: expect.stringMatching(/"n1" costs 2.* 5/),
  });
  expect(await check({ protect: ["007"] })).toMatchObject({ reason: expect.stringMatching(/"n5" is protected/) });
});

test("a JSON result is checked for its policy, with the costs of its run", async () => {
  const graph = temporaryFile("five.clq", dimacsText(completeGraph(5)));
  const costs = [
    "--costs",
    temporaryFile(
      "costs.csv",
      range(5)
        .map((v) => `${v + 1},${v + 2}\n`)
        .join(""),
    ),
  ];
  const result = await runJson(["solve", graph, "-k", "5", "--workers", "1", ...costs]);
  const check = (changes, flags = costs) =>
    runCli([
      "verify",
      graph,
      temporaryFile("result.json", JSON.stringify({ ...result, ...changes }, null, 2)),
      ...flags,
    ]);
  const refusal = (reason: RegExp) => ({ code: 1, stderr: expect.stringMatching(reason) });
  expect(await check({})).toMatchObject({ code: 0, stdout: expect.stringMatching(/Lower bounds were not checked/) });
  expect(await check({}, [])).toMatchObject(refusal(/pass them here too/));
  expect(await check({}, [...costs, "--protect", temporaryFile("kept", "1\n")])).toMatchObject(refusal(/protected/));
  const better = await check({ lowerBound: 2, upperBound: 2 }, [...costs, "--json"]);
  expect(better).toMatchObject(refusal(/leaves a clique of 3, which is larger than 2: "3", "4", "5"/));
  expect(JSON.parse(better.stdout)).toMatchObject({ valid: false, kind: "result" });
});

test("the library checks a result object against any form of its graph, and no other graph", async () => {
  const edges = labelled(completeGraph(4)).edges;
  const result = await solve(edges, { budget: 1, workers: 1 });
  expect(await verify(completeGraph(4), result)).toMatchObject({ valid: true, claims: [{ upperBound: 3 }] });
  expect(await verify(edges.slice(1), result)).toMatchObject({
    valid: false,
    reason: expect.stringMatching(/another/),
  });
  await expect(verify(edges, {} as never)).rejects.toThrow(InputError);
});

test.for([
  ["is missing", undefined, /does not exist/],
  ["is empty", "", /neither a certificate nor/],
  ["is a graph", "p edge 2 1\ne 1 2\n", /neither a certificate nor/],
  ["is other JSON", '{"clique":["1"]}', /neither a certificate nor/],
  ["is binary", Buffer.from([123, 0xff, 0, 1, 2]), /neither a certificate nor/],
  ["is of a later version", '{"format":"clique-interdiction certificate","version":6}\n', /later release/],
] as const)("a file that %s exits with 2", async ([, content, message]) => {
  const path = content === undefined ? newPath() : temporaryFile("other", content);
  const { code, stdout, stderr } = await runCli(["verify", MIXED, path]);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});

test("a clique search that would take days stops at the signal", async () => {
  const claim = { budget: 0, status: "time-limit", lowerBound: 0, upperBound: 80, policy: [] };
  const checking = verify(randomGraph(700, 0.9, 1), claim as never, { signal: AbortSignal.timeout(1000) });
  await expect(checking).rejects.toMatchObject({ name: "TimeoutError" });
});

test.runIf(existsSync("/dev/full"))("a certificate that cannot be written does not lose the result", async () => {
  const { code, stdout, stderr } = await runCli(["solve", HARBOUR, "-k", "3", "--json", "--certificate", "/dev/full"]);
  expect([code, JSON.parse(stdout).status]).toEqual([2, "optimal"]);
  expect(stderr).toMatch(/cannot be written: the disk is full/);
});
