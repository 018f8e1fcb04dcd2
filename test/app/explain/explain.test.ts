import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, explain, solve, verify } from "../../../app/index.js";
import { labelled, linesOf, newPath, sealed } from "../../core/certificate/files.js";
import { checkCertificate } from "../../core/certificate/independent-checker.js";
import { temporaryFile } from "../../support/cli.js";
import { completeGraph, graphOf, graphWhere, randomGraph, range, seeded } from "../../support/graphs.js";
import { evaluatesLikeBruteForce, explainsLikeBruteForce, pricedGames } from "./support.js";

/** Three cliques of four that share vertex 0, and one apart. */
const WINDMILL = graphWhere(14, (u, v) =>
  Math.min(u, v) === 0 ? Math.max(u, v) < 10 : Math.min(3, ((u - 1) / 3) | 0) === Math.min(3, ((v - 1) / 3) | 0),
);

test("explain agrees with brute force, and its certificate proves who is essential", async () => {
  await fc.assert(explainsLikeBruteForce(pricedGames, { workers: 1 }), seeded(20));
  await fc.assert(explainsLikeBruteForce(pricedGames, { workers: 2 }), seeded(2));
});

test("evaluate agrees with brute force", () =>
  fc.assert(evaluatesLikeBruteForce(pricedGames, { workers: 1 }), seeded(12)));

test("an explanation that is cut short calls nobody essential, and says that it is undecided", async () => {
  const result = await explain(randomGraph(300, 0.9, 1), { budget: 30, timeLimit: 1, workers: 1 });
  expect(result).toMatchObject({
    status: "time-limit",
    explained: false,
    alternatives: [],
    alternativesComplete: false,
  });
  expect(result.members.filter(({ essential }) => essential !== null)).toEqual([]);
});

test("the rules of thumb take the top of their own rankings", async () => {
  // A clique of five, joined by a path to the centre of a star of six.
  const star = range(6).map((leaf) => [7, 8 + leaf] as const);
  const graph = graphOf(14, [
    ...range(5).flatMap((u) => range(u).map((v) => [u, v] as const)),
    [4, 5],
    [5, 6],
    [6, 7],
    ...star,
  ]);
  const { baselines } = await explain(graph, { budget: 1, workers: 1 });
  expect(baselines.map(({ policy, cliqueLeft }) => [policy[0], cliqueLeft])).toEqual([
    ["7", 5],
    ["4", 4],
    ["7", 5],
  ]);
});

test.each([
  ["calls another vertex essential", (lines) => lines.find(({ essential }) => essential).essential.push("13")],
  [
    "keeps another vertex in a proof",
    (lines) =>
      Object.assign(
        lines.find((line) => "kept" in line),
        { kept: 13 },
      ),
  ],
  ["drops the kept vertex from a proof", (lines) => delete lines.find((line) => "kept" in line).kept],
  [
    "uses the proof of an essential vertex for the lower bound",
    (lines) => Object.assign(lines[1], { lowerBound: 4, upperBound: 4, essential: [] }),
  ],
])("a certificate that %s is refused", async (_, tamper) => {
  const certificate = newPath();
  await explain(WINDMILL, { budget: 2, certificate, workers: 1 });
  const lines = linesOf(certificate);
  expect(lines[1].essential).toEqual(["0"]);
  tamper(lines);
  writeFileSync(certificate, sealed(lines));
  expect((await verify(WINDMILL, certificate)).valid).toBe(false);
  expect(() => checkCertificate(labelled(WINDMILL), readFileSync(certificate, "utf8"))).toThrow();
});

test("a proof may not keep a protected vertex", async () => {
  const certificate = newPath();
  await explain(WINDMILL, { budget: 2, protect: ["13"], certificate, workers: 1 });
  const lines = linesOf(certificate);
  lines.find((line) => "kept" in line).kept = 13;
  writeFileSync(certificate, sealed(lines));
  expect(await verify(WINDMILL, certificate)).toMatchObject({
    valid: false,
    reason: expect.stringContaining("protected already"),
  });
});

test("evaluate takes a list, a result, and the files of a result and of an export", async () => {
  const [json, csv] = [newPath("result.json"), newPath("export.csv")];
  const result = await solve(WINDMILL, { budget: 2, export: csv, workers: 1 });
  writeFileSync(json, JSON.stringify(result));
  for (const policy of [result, result.policy, json, csv, temporaryFile("list.txt", result.policy.join("\r\n"))]) {
    expect(await evaluate(WINDMILL, { policy, workers: 1 })).toMatchObject({
      policy: result.policy,
      cliqueLeft: 3,
      warnings: [],
    });
  }
  const elsewhere = await evaluate(completeGraph(14), { policy: json, workers: 1 });
  expect(elsewhere.warnings).toEqual([expect.stringContaining("another graph")]);
});

test("evaluate refuses a policy with a stranger or a protected vertex", async () => {
  await expect(evaluate(WINDMILL, { policy: ["99"], workers: 1 })).rejects.toThrow('"99", which is not in the graph');
  await expect(evaluate(WINDMILL, { policy: [0], protect: [0], workers: 1 })).rejects.toThrow("which is protected");
});
