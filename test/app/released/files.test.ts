import { copyFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { block, campaign, curve, maximumClique, solve, verify } from "../../../app/index.js";
import { expectCertified, fixture, newPath } from "../../core/certificate/files.js";
import { temporaryFolder } from "../../support/cli.js";
import { copyOfFixture, savedState } from "../checkpoint/support.js";
import { CUT_OFF, MIXED, PRICES, released, SPARSE } from "./runs.js";

const storedJson = (name: string) => JSON.parse(readFileSync(released(`${name}.json`), "utf8"));

const FINISHED = [
  ["solve", solve, { budget: 5 }],
  ["paper", solve, { budget: 20, method: "paper" }],
  ["curve", curve, { budgets: [0, 5, 22], ...PRICES }],
  ["block", block, { target: 3, ...PRICES }],
  ["infeasible", block, { target: 2, protect: released("many-protected.txt") }],
] as const;

test.for(FINISHED)("the release's certificate and JSON result of %s both verify", async ([name, , options]) => {
  const result = storedJson(name);
  await expectCertified(MIXED, released(`${name}.cert`), result);
  const verification = await verify(MIXED, released(`${name}.json`), options);
  expect(verification).toMatchObject({ valid: true, kind: "result" });
  expect(verification.claims.map(({ upperBound }) => upperBound)).toEqual(
    (result.points ?? [result]).map(({ upperBound }) => upperBound),
  );
});

test("the release's certificate with zero-half cuts that strike out vertices verifies", async () => {
  const claims = [{ target: 1, lowerBound: 151, upperBound: 151 }];
  expect(await verify(SPARSE, released("struck.cert"))).toMatchObject({ valid: true, kind: "certificate", claims });
});

test.for(FINISHED)(
  "the release's finished checkpoint of %s gives its answer with no work",
  async ([name, call, own]) => {
    const { stats, ...answer } = storedJson(name);
    const files = { checkpoint: copyOfFixture(`release/${name}.ckpt`), certificate: newPath() };
    const result = await call(MIXED, { ...own, ...files, workers: 1, timeLimit: 0 });
    const { cuts, treeNodes, history } = stats;
    expect(result).toMatchObject({ ...answer, stats: { resumed: true, workers: [], cuts, treeNodes } });
    expect(result.stats.history.slice(0, history.length)).toEqual(history);
    expect(result.stats.history.at(-1).foundBy).toBe("checkpoint");
    await expectCertified(MIXED, files.certificate, result);
  },
);

test("the release's finished checkpoint of clique gives its clique with no work", async () => {
  const { stats: _, ...answer } = storedJson("clique");
  const options = { checkpoint: copyOfFixture("release/clique.ckpt"), workers: 1, timeLimit: 0 };
  expect(await maximumClique(MIXED, options)).toMatchObject({ ...answer, stats: { resumed: true, workers: [] } });
});

test.for(Object.entries(CUT_OFF))("the release's checkpoint %s resumes to a certified optimum", async ([name, run]) => {
  const files = { checkpoint: copyOfFixture(`release/${name}.ckpt`), certificate: newPath() };
  const resume = (more = {}) => run.call(run.graph, { ...run.options, ...files, workers: 1, ...more });
  const saved = await savedState(files.checkpoint);
  const opened = await resume({ timeLimit: 0 });
  const { cuts, treeNodes } = saved;
  expect(opened).toMatchObject({ status: "time-limit", stats: { resumed: true, cuts, treeNodes } });

  const result = await resume();
  expect(result.status).toBe("optimal");
  expect((result.points ?? [result]).map(({ upperBound }) => upperBound)).toEqual(run.optima);
  // The tests' independent checker lists cliques naively, and would never finish on the dense graph.
  const claims = run.optima.map((optimum) => ({ lowerBound: optimum, upperBound: optimum }));
  expect(await verify(run.graph, files.certificate)).toMatchObject({ valid: true, kind: "certificate", claims });
  // A tree that was begun is finished, and not replaced by another.
  const begun = saved.trees.filter(({ nextSubtree }) => nextSubtree > 1).map(({ id }) => id);
  const proven = (await savedState(files.checkpoint)).proofs.map(({ tree }) => tree);
  expect(proven).toEqual(expect.arrayContaining(begun));
});

test("the release's half-done campaign keeps its solved row, resumes the next, and solves the rest", async () => {
  const folder = temporaryFolder();
  cpSync(released(""), folder, { recursive: true, filter: (path) => !/\.(ckpt|cert)$/.test(path) });
  copyFileSync(fixture("mixed.csv"), join(folder, "mixed.csv"));
  const before = storedJson("campaign.results").rows;
  expect(before.map(({ status }) => status)).toEqual(["optimal", "interrupted", "pending", "pending"]);
  const begun = [];
  const onProgress = ({ type, place }) => type === "begun" && begun.push(place);
  const { status, rows } = await campaign(join(folder, "campaign.yaml"), { workers: 1, onProgress });
  expect([status, begun]).toEqual(["finished", [1, 2, 3]]);
  expect(rows).toMatchObject([
    before[0],
    { status: "optimal", upperBound: 4, resumed: true },
    { status: "optimal", upperBound: 5, resumed: false },
    { status: "optimal", upperBound: 6, resumed: false },
  ]);
  expect(rows[1].seconds).toBeGreaterThan(before[1].seconds);
});
