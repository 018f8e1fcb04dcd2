import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { readGraph } from "../../../app/index.js";
import { besides } from "../../../io/drafts.js";
import { expectCertified } from "../../core/certificate/files.js";
import { interdictionOptimum, levelCosts } from "../../support/brute-force.js";
import { runCli, runJson, startCli } from "../../support/cli.js";
import { startCluster, until } from "../../support/cluster.js";
import { completeGraph, dimacsText } from "../../support/graphs.js";
import { SMALL, statuses, study } from "./support.js";

test("a pattern, seeds and targets give a row for each, with its certificate and where it was solved", async () => {
  const files = { "set/b.clq": dimacsText(SMALL), "set/a.clq": dimacsText(completeGraph(5)), "set/notes.txt": "" };
  const { run, at, csv } = study(
    { budgets: 2, targets: [3], seeds: [1, 2], certificates: true, graphs: ["set/*.clq"] },
    files,
  );
  const { rows } = await run();
  const expected = [
    ["set/a.clq", "2", 3],
    ["set/a.clq", "target 3", 2],
    ["set/b.clq", "2", interdictionOptimum(SMALL, 2)],
    ["set/b.clq", "target 3", levelCosts(SMALL)[3]],
  ].flatMap(([path, asked, upperBound]) =>
    [1, 2].map((seed) => ({ path, asked, seed, upperBound, status: "optimal" })),
  );
  expect(rows).toMatchObject(expected);
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(csv()[2]).toMatchObject({
    target: "3",
    budget: "",
    cost: "2",
    version,
    workers: "1",
    machine: expect.stringContaining(hostname()),
  });
  expect(new Set(rows.map(({ certificate }) => certificate)).size).toBe(8);
  for (const row of rows) await expectCertified(await readGraph(at(row.path)), row.certificate, row);

  rmSync(rows[5].certificate);
  expect((await run()).begun).toEqual([5]);
});

test("a solved row is solved again when certificates come to be wanted, and an infeasible one is settled", async () => {
  const plan = {
    graphs: [
      { path: "small.clq", budgets: 2 },
      { path: "small.clq", targets: 0, protect: "keep.txt" },
    ],
  };
  const { run, write } = study(plan, { "keep.txt": "1\n" });
  expect((await run()).rows).toMatchObject([{ certificate: null }, { status: "infeasible", upperBound: null }]);
  expect((await run()).begun).toEqual([]);
  write("study.yaml", JSON.stringify({ ...plan, certificates: true, timeLimit: 0 }));
  const upperBound = interdictionOptimum(SMALL, 2);
  expect((await run()).rows[0]).toMatchObject({
    lowerBound: upperBound,
    upperBound,
    certificate: null,
    error: expect.stringMatching(/It is solved/),
  });
  write("study.yaml", JSON.stringify({ ...plan, certificates: true }));
  expect((await run()).rows.map(({ certificate }) => typeof certificate)).toEqual(["string", "string"]);
});

test("every path that is wrong is told of before the first row starts", async () => {
  const graphs = ["hard.clq", "gone.clq", { path: "small.clq", costs: "gone.csv" }, "none/*.clq"];
  const { args, table } = study({ budgets: 20, graphs });
  const running = startCli(args);
  await running.waitFor(/\[1\/4\]/);
  expect(statuses(table())).toEqual(["pending", "bad-input", "bad-input", "bad-input"]);
  running.child.kill("SIGINT");
  expect((await running.finished).stderr).toMatch(
    /^Warning: .*gone\.clq does not exist.*\nWarning: .*gone\.csv.*\nWarning: .*none.*\n\[1\/4\]/,
  );
});

test("the CSV spells out control characters, and the JSON keeps them", async () => {
  const name = "a\x1b[2J\u202e";
  const { run, read, csv } = study(
    { budgets: 1, graphs: [{ path: "e.csv", name, header: false }] },
    { "e.csv": "x\u202ey,b\nx\u202ey,c\n" },
  );
  const [row] = (await run()).rows;
  expect(read("study.results.csv").replaceAll("\r\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  expect([row.name, csv()[0].name, JSON.parse(csv()[0].policy)]).toEqual([name, "a\\u{1b}[2J\\u{202e}", row.policy]);
});

test("a campaign that is killed while it writes leaves no draft", async () => {
  const { args, at, write } = study({ budgets: 20, certificates: true, graphs: ["hard.clq"] });
  const running = startCli(args);
  await running.waitFor(/\[1\/1\]/);
  // A real draft lasts for milliseconds, so these stand in for those under way.
  const paths = ["study.results.csv", "study.results.state/row.json", "study.results.certificates/row.cert"];
  for (const path of paths) write(besides(path).replace(`-${process.pid}-`, `-${running.child.pid}-`), "half");
  const others = besides("other.json");
  write(others, "half");
  running.child.kill("SIGKILL");
  await running.finished;
  const drafts = () => readdirSync(at("."), { recursive: true }).filter((name) => name.endsWith(".tmp"));
  await expect.poll(drafts, { timeout: 10_000 }).toEqual([others]);
});

test("the drafts of a campaign that died with its machine go when it is resumed, and those of a live process stay", async () => {
  const { run, write, at } = study({ budgets: 1, graphs: ["small.clq"] });
  const { pid } = spawnSync(process.execPath, ["--version"]);
  const live = besides("other.json");
  for (const path of ["study.results.json", "study.results.state/row.json"])
    write(besides(path).replace(`-${process.pid}-`, `-${pid}-`), "half");
  write(live, "half");
  await run();
  expect(readdirSync(at("."), { recursive: true }).filter((name) => name.endsWith(".tmp"))).toEqual([live]);
});

test("on a cluster with idle nodes it takes several rows at once, and status and forget know it by name", async () => {
  const cluster = await startCluster(["separator"], { args: ["--workers", "3"] });
  onTestFinished(() => cluster.stop());
  const nats = ["--nats", cluster.url];
  const { at } = study({
    graphs: [{ path: "hard.clq", budgets: 60 }, { path: "small.clq", budgets: [1, 2] }, "gone.clq"],
    budgets: 1,
  });
  await runJson(["clique", at("small.clq"), ...nats, "--run", "monday/mine"]);
  const running = startCli(["campaign", at("study.yaml"), ...nats, "--run", "monday"]);
  await until(async () => (await runJson(["status", ...nats])).campaigns[0]?.done === 2);
  const { stdout } = await runCli(["status", ...nats]);
  expect(stdout).toMatch(
    /^campaign +state +done +pending +failed\nmonday +running +2 +1 +1\n.*study.yaml.*\n {2}now .*hard.clq, budget 60/,
  );
  expect(stdout).not.toContain("monday/small");
  expect(stdout.split("\n").filter(({ length }) => length > 80)).toEqual([]);
  expect(await runCli(["forget", "monday", ...nats])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/is running/),
  });

  running.child.kill("SIGINT");
  await running.finished;
  const named = await runJson(["status", ...nats, "--run", "monday"]);
  expect(named.campaigns).toMatchObject([{ name: "monday", state: "interrupted", done: 2, pending: 1 }]);
  expect(named.runs.map(({ state }) => state)).toEqual(["interrupted", "optimal", "optimal"]);
  expect((await runCli(["forget", "monday", ...nats])).stdout).toBe('Removed campaign "monday" and its 3 rows.\n');
  expect(await runJson(["status", ...nats])).toMatchObject({ campaigns: [], runs: [{ name: "monday/mine" }] });
});

test("--rows-at-once begins so many without waiting", async () => {
  const { run } = study({ budgets: [20, 21, 22], graphs: ["hard.clq"] });
  const stop = new AbortController();
  const begun = [];
  const onProgress = ({ type, place }) => type === "begun" && begun.push(place) === 2 && stop.abort();
  const result = await run({ rowsAtOnce: 2, onProgress, signal: stop.signal });
  expect([result.status, statuses(result)]).toEqual(["interrupted", ["interrupted", "interrupted", "pending"]]);
});
