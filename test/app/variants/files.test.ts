import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import Graphology from "graphology";
import gexf from "graphology-gexf";
import graphml from "graphology-graphml";
import { describe, expect, test } from "vitest";
import { campaign, evaluate, solve, verify } from "../../../app/index.js";
import { expectCertified, labelled, linesOf, newPath, sealed } from "../../core/certificate/files.js";
import { checkCertificate } from "../../core/certificate/independent-checker.js";
import { refusal } from "../../io/formats/support.js";
import { runCli, temporaryFile } from "../../support/cli.js";
import { completeGraph, dimacsText, edgesOf, randomGraph, range } from "../../support/graphs.js";

const GRAPH = randomGraph(26, 0.7, 5);
const [[u, v], [x, y]] = edgesOf(GRAPH);
const PROBLEMS = {
  edges: { budget: 25, edges: true, costs: [[u, v, 2]], protect: [[x, y]] },
  weights: {
    budget: 9,
    vertexWeights: new Map(range(26).map((at) => [at, 1e9 - 37e6 * ((7 * at) % 26)])),
    costs: { 3: 2 },
    protect: [5],
  },
};

const all = (lines, type: string) => lines.filter((line) => line.type === type);
const leaves = (lines) => all(lines, "piece").flatMap(({ nodes }) => nodes.filter(([kind]) => kind === "leaf"));

describe.each(["edges", "weights"] as const)("with %s", (problem) => {
  const options = { ...PROBLEMS[problem], repeatable: true };

  test("a run that is stopped resumes, and certifies the work of both parts", async () => {
    const [checkpoint, certificate, stop] = [newPath("run.ckpt"), newPath(), new AbortController()];
    const onProgress = ({ cuts }) => cuts > 0 && stop.abort();
    const first = await solve(GRAPH, { ...options, checkpoint, signal: stop.signal, onProgress });
    const result = await solve(GRAPH, { ...options, checkpoint, certificate });
    expect([first.status, result.status, result.stats.resumed]).toEqual(["interrupted", "optimal", true]);
    await expectCertified(GRAPH, certificate, result);
    expect(result.stats.treeNodes).toBeGreaterThan(0);
    const again = await solve(GRAPH, { ...options, checkpoint, certificate });
    expect([again.policy, again.stats.treeNodes]).toEqual([result.policy, result.stats.treeNodes]);
    await expectCertified(GRAPH, certificate, again);
    expect(await refusal(solve(GRAPH, { budget: options.budget, repeatable: true, checkpoint }))).toMatch(
      /belongs to another problem/,
    );
  });

  describe("a certificate", () => {
    let text = "";

    const changes = {
      "says that it is about the plain problem": (lines) => delete lines[0].problem,
      "states version 4": (lines) => Object.assign(lines[0], { version: 4 }),
      "claims a larger budget": (lines) =>
        [...all(lines, "claim"), ...all(lines, "proof")].map((line) => Object.assign(line, { budget: 99 })),
      "has other rows in its leaves": (lines) => leaves(lines).map((leaf) => leaf[2].fill(0)),
      "has a shorter policy": (lines) => Object.assign(all(lines, "claim")[0], { policy: [], cost: 0 }),
      "has lighter vertices, or a false edge": (lines) =>
        problem === "edges"
          ? all(lines, "claim")[0].policy.splice(0, 1, ["0", "0"])
          : all(lines, "weights")[0].weights.fill(2),
    };

    test.each(Object.entries(changes))("that %s is refused by both checkers", async (_, change) => {
      const certificate = newPath();
      if (text === "") await solve(GRAPH, { ...options, certificate });
      else writeFileSync(certificate, text);
      text = readFileSync(certificate, "utf8");
      const lines = linesOf(certificate);
      change(lines);
      writeFileSync(certificate, sealed(lines));
      expect((await verify(GRAPH, certificate)).valid).toBe(false);
      expect(() => checkCertificate(labelled(GRAPH), sealed(lines))).toThrow();
    });
  });
});

test("an export of edges says which are removed, in each format, and evaluate reads the CSV back", async () => {
  const [graph, options] = [completeGraph(4), { edges: true, budget: 2, repeatable: true } as const];
  const csv = newPath("out.csv");
  const { policy } = await solve(graph, { ...options, export: csv });
  const rows = parse<Record<string, string>>(readFileSync(csv), { columns: true });
  expect([
    rows.length,
    rows.filter(({ removed }) => removed === "true").map(({ source, target }) => [source, target]),
  ]).toEqual([6, policy]);
  expect(await evaluate(graph, { edges: true, policy: csv, repeatable: true })).toMatchObject({
    policy,
    cliqueLeft: 2,
  });
  for (const [ending, library] of Object.entries({ graphml, gexf })) {
    const path = newPath(`out.${ending}`);
    await solve(graph, { ...options, export: path });
    const read = library.parse(Graphology, readFileSync(path, "utf8"));
    expect(
      read
        .filterEdges((_, { removed }) => removed === true)
        .map((edge) => read.extremities(edge).sort())
        .sort(),
    ).toEqual(policy);
  }
});

test("a campaign and the command take both problems", async () => {
  const file = temporaryFile(
    "study.yaml",
    "budgets: 2\nrepeatable: true\ncertificates: true\ngraphs:\n  - {path: g.clq, edges: true}\n  - {path: g.clq, vertexWeights: w.csv}\n",
  );
  const cwd = dirname(file);
  writeFileSync(join(cwd, "g.clq"), dimacsText(completeGraph(4)));
  writeFileSync(join(cwd, "w.csv"), "id,weight\n1,9\n2,8\n3,7\n");
  for (const _ of ["solved", "read back"]) {
    const { rows } = await campaign(file);
    expect(rows).toMatchObject([
      { problem: "edges", status: "optimal", upperBound: 2, policy: [expect.any(Array), expect.any(Array)] },
      { problem: "weights", status: "optimal", upperBound: 8, policy: ["1", "2"] },
    ]);
    expect((await verify(join(cwd, "g.clq"), rows[1].certificate)).valid).toBe(true);
  }
  const printed = async (...args: string[]) =>
    (await runCli([...args, "g.clq", "-k", "2", "--repeatable"], { cwd })).stdout;
  expect(await printed("explain", "--edges")).toMatch(
    /Removing 2 edges .*\n {2}1 – \d, .*exactly 3 optimal policies with no needless edge/s,
  );
  expect(await printed("solve", "--vertex-weights", "w.csv")).toMatch(
    /heaviest clique 25\nRemoving 2 vertices leaves no clique heavier than 8/,
  );
});
