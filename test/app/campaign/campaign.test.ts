import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import type { CampaignResult } from "../../../app/index.js";
import { CONFIGURATIONS } from "../../../coordinator/methods/clique-inter/configurations.js";
import { CliqueInter } from "../../../coordinator/methods/clique-inter/method.js";
import { interdictionOptimum } from "../../support/brute-force.js";
import { runCli, runJson, startCli, temporaryFolder } from "../../support/cli.js";
import { startCluster, until } from "../../support/cluster.js";
import { completeGraph, dimacsText } from "../../support/graphs.js";
import { freePorts } from "../../support/nats-server.js";
import { SMALL, statuses, study } from "./support.js";

test("one graph can be listed under each method, and each row is solved by its own", async () => {
  const path = "small.clq";
  const graphs = [{ path, method: "level" }, path, { path, configuration: "full" }];
  const asked = vi.spyOn(CliqueInter.prototype, "done", "get");
  onTestFinished(() => asked.mockRestore());
  const { run } = study({ budgets: 3, method: "paper", configuration: "basic", graphs });
  const upperBound = interdictionOptimum(SMALL, 3);
  expect((await run()).rows).toMatchObject([
    { method: "level", configuration: null, upperBound },
    { method: "paper", configuration: "basic", upperBound },
    { method: "paper", configuration: "full", upperBound },
  ]);
  const used = [...new Set(asked.mock.contexts)].map(({ configuration }) => configuration);
  expect(used).toEqual([CONFIGURATIONS.basic, CONFIGURATIONS.full]);
});

test("a campaign goes past bad graphs, and both tables hold the answers of brute force", async () => {
  const graphs = ["missing.txt", "short.clq", "small.clq"];
  const { args, table, csv, state } = study({ budgets: [2, "25%"], graphs }, { "short.clq": "p edge 4 3\ne 1 2\n" });
  const { code, stdout, stderr } = await runCli([...args, "--json", "--quiet"]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^interdict: missing.txt, budget 2: /);
  const result = JSON.parse(stdout);
  expect(result).toEqual(table());
  expect(statuses(result)).toEqual([...Array(4).fill("bad-input"), "optimal", "optimal"]);
  expect(result.rows[2].error).toMatch(/short\.clq.*3 edges/);
  for (const [place, budget] of [2, 4].entries()) {
    const optimum = interdictionOptimum(SMALL, budget);
    const row = result.rows[4 + place];
    expect(row).toMatchObject({ budget, lowerBound: optimum, upperBound: optimum, edges: SMALL.edges });
    expect(csv()[4 + place]).toMatchObject({ upperBound: `${optimum}`, policy: JSON.stringify(row.policy), error: "" });
  }
  expect(state(".checkpoint")).toEqual([]);
});

test("a second run works only on rows that are new, mended or changed", async () => {
  const plan = { budgets: [2], graphs: ["small.clq", "late.clq", { path: "small.clq", protect: "keep.txt" }] };
  const { run, write } = study(plan, { "keep.txt": "1\n" });
  const first = await run();
  write("late.clq", dimacsText(completeGraph(5)));
  const second = await run();
  expect([first.begun, second.begun]).toEqual([[0, 2], [1]]);
  expect([second.rows[0], second.rows[1].upperBound]).toEqual([first.rows[0], 3]);

  write("late.clq", dimacsText(completeGraph(6)));
  write("keep.txt", "1\n2\n");
  write(
    "study.yaml",
    JSON.stringify({ ...plan, graphs: [{ path: "small.clq", name: "renamed" }, ...plan.graphs.slice(1)] }),
  );
  const third = await run();
  expect([third.begun, third.rows[0].name, third.rows[1].upperBound]).toEqual([[1, 2], "renamed", 4]);
});

test("costs and protected vertices reach the solve", async () => {
  const graphs = [{ path: "small.clq", costs: "costs.csv", protect: "keep.txt" }];
  const { run } = study({ budgets: 5, graphs }, { "costs.csv": "1,3\n2,2\n5,4\n", "keep.txt": "3\n4\n" });
  const [row] = (await run()).rows;
  expect(row.upperBound).toBe(interdictionOptimum(SMALL, 5, { costs: [3, 2, 1, 1, 4], protect: [2, 3] }));
  expect(row.policy?.filter((label) => ["3", "4"].includes(label))).toEqual([]);
});

test("a row that used its time is left alone until the limit is raised, and then goes on from its checkpoint", async () => {
  const { run, write } = study({ budgets: 20, timeLimit: 1, graphs: ["hard.clq"] });
  const [first] = (await run()).rows;
  expect(first).toMatchObject({ status: "time-limit", resumed: false });
  expect(await run()).toMatchObject({ status: "finished", begun: [], rows: [first] });

  const timeLimit = Math.ceil(first.seconds) + 1;
  write("study.yaml", JSON.stringify({ budgets: 20, timeLimit, graphs: ["hard.clq"] }));
  const [later] = (await run()).rows;
  expect(later).toMatchObject({ status: "time-limit", resumed: true, timeLimit });
  expect(later.seconds).toBeGreaterThanOrEqual(timeLimit);
  expect(later.lowerBound).toBeGreaterThanOrEqual(Number(first.lowerBound));
  expect(later.upperBound).toBeLessThanOrEqual(Number(first.upperBound));
});

test("the campaign's own time limit stops it in mid-row, and leaves that row its time", async () => {
  const { run } = study({ budgets: 20, timeLimit: "1h", graphs: ["hard.clq", "small.clq"] });
  for (const _ of [1, 2]) {
    let result = await run({ timeLimit: 2 });
    // On a slow disk the limit can pass before the row begins.
    for (let timeLimit = 4; result.begun.length === 0 && timeLimit < 60; timeLimit *= 2)
      result = await run({ timeLimit });
    expect([result.status, result.begun, statuses(result)]).toEqual(["time-limit", [0], ["time-limit", "pending"]]);
  }
});

test.for([
  ["SIGINT", 130],
  ["SIGKILL", null],
] as const)("after %s in mid-solve the tables are whole, and the same command resumes", async ([signal, code]) => {
  const plan = { budgets: 20, graphs: ["small.clq", "hard.clq", { path: "small.clq", budgets: 1 }] };
  const { args, table, csv, run, write } = study(plan);
  const first = startCli(args);
  await first.waitFor(/\[2\/3\][^[]*disjoint cliques/);
  await expect(run()).rejects.toThrow(/in use by another campaign/);
  first.child.kill(signal);
  const outcome = await first.finished;
  expect(outcome.code).toBe(code);
  expect(statuses(table())).toEqual(["optimal", code ? "interrupted" : "pending", "pending"]);
  expect(csv().map(({ status }) => status)).toEqual(statuses(table()));

  const [, lower, upper] = [...outcome.stderr.matchAll(/s +(\d+) +(\d+) +\d+ {2}\w/g)].at(-1) ?? [];
  write("study.yaml", JSON.stringify({ ...plan, graphs: plan.graphs.with(1, { path: "hard.clq", timeLimit: 0 }) }));
  const second = await run();
  expect([second.begun, statuses(second)]).toEqual([
    [1, 2],
    ["optimal", "time-limit", "optimal"],
  ]);
  expect(second.rows[1].resumed).toBe(true);
  expect(second.rows[1].lowerBound).toBeGreaterThanOrEqual(Number(lower));
  expect(second.rows[1].upperBound).toBeLessThanOrEqual(Number(upper));
});

test("a campaign that is killed remembers the time that it gave its row", async () => {
  const { args, state, run } = study({ budgets: 20, graphs: ["hard.clq"] });
  const { child, finished } = startCli(args);
  await until(() => state(".json").length > 0);
  child.kill("SIGKILL");
  await finished;
  expect((await run({ timeLimit: 0 })).rows[0].seconds).toBeGreaterThan(4);
});

test.for([".checkpoint", ".json"])("a damaged %s file is reported in its row and left untouched", async (ending) => {
  const { run, write, read, state } = study({ budgets: 20, timeLimit: 0, graphs: ["hard.clq"] });
  await run();
  const [damaged] = state(ending);
  write(damaged, "not what was saved, and long enough to have a header");
  write("study.yaml", JSON.stringify({ budgets: 20, graphs: ["hard.clq", "small.clq"] }));
  const result = await run();
  expect(statuses(result)).toEqual(["bad-input", "optimal"]);
  expect(result.rows[0].error).toMatch(/left as it is/);
  expect(read(damaged)).toMatch(/^not what was saved/);
});

test("names, paths and labels that look like formulas stay text", async () => {
  const graphs = [{ path: "+edges.csv", name: '=HYPERLINK("x","y")', header: false }];
  const { run, csv } = study({ budgets: 1, graphs }, { "+edges.csv": "=1+1,b\n=1+1,c\n=1+1,d\n" });
  const [row] = (await run()).rows;
  expect([row.name, row.policy]).toEqual([graphs[0].name, ["=1+1"]]);
  expect(csv()).toMatchObject([{ name: `'${graphs[0].name}`, path: "'+edges.csv", policy: '["=1+1"]' }]);
});

test("bad options, and an output that would replace another file, are refused before any work", async () => {
  const { run, at, read } = study({ budgets: 1, graphs: ["edges.csv"] }, { "edges.csv": "a,b\n" });
  await expect(run({ output: at("edges.csv") })).rejects.toThrow(/edges\.csv is not a campaign's table/);
  await expect(run({ output: at("no/folder") })).rejects.toThrow(/its folder does not exist/);
  await expect(run({ workers: 0 })).rejects.toThrow(/--workers 0/);
  await expect(run({ nats: "http://127.0.0.1" })).rejects.toThrow(/--nats takes URLs/);
  expect([read("edges.csv"), existsSync(at("study.results.state"))]).toEqual(["a,b\n", false]);
});

test("on a cluster the nodes do the work, and --run keeps each row as a named run", async () => {
  const cluster = await startCluster(["separator", "heuristic"]);
  onTestFinished(() => cluster.stop());
  const { run, at, state } = study({ budgets: [2, 4], graphs: ["small.clq"] });
  const optima = [2, 4].map((budget) => interdictionOptimum(SMALL, budget));
  const plain = await run({ nats: cluster.url, workers: 0, output: at("plain") });
  const named = await runJson(["campaign", at("study.yaml"), "--nats", cluster.url, "--run", "monday"]);
  for (const { rows } of [plain, named] as CampaignResult[]) expect(rows.map((row) => row.upperBound)).toEqual(optima);
  const { runs } = await runJson(["status", "--nats", cluster.url]);
  const names = runs.flatMap(({ name }) => name ?? []).sort();
  expect(names).toEqual([2, 4].map((budget) => expect.stringMatching(`^monday/small.clq/${budget}/`)));
  expect(state(".checkpoint")).toEqual([]);
});

test("a cluster that cannot be reached ends the campaign with code 3, and its rows stay pending", async () => {
  const [port] = await freePorts(1);
  const { args, table } = study({ budgets: [1, 2], graphs: ["small.clq"] });
  expect((await runCli([...args, "--nats", `nats://127.0.0.1:${port}`])).code).toBe(3);
  expect([table().status, statuses(table())]).toEqual(["failed", ["pending", "pending"]]);
});

test("the example campaign runs", async () => {
  const result = await runJson(["campaign", "examples/campaign.yaml", "--output", join(temporaryFolder(), "harbour")]);
  expect(statuses(result)).toEqual(["optimal", "optimal", "optimal"]);
});
