import { expect, onTestFinished, test } from "vitest";
import { maximumClique, solve } from "../../../app/index.js";
import { clusterStatus } from "../../../app/operations.js";
import { CHECKPOINT_BUCKET, RUN_BUCKET, SEGMENT_BUCKET } from "../../../runtime/nats/names.js";
import { runCli, runJson, startCli } from "../../support/cli.js";
import { startCluster, until } from "../../support/cluster.js";
import { completeGraph } from "../../support/graphs.js";
import { observe, testServer } from "./support.js";

const graph = completeGraph(6);

test("an unused server has nothing to show, and looking at it makes no stream", async () => {
  const { url } = await testServer();
  expect(await runJson(["status", "--nats", url])).toMatchObject({ formatVersion: 1, runs: [], nodes: [] });
  expect((await runCli(["status", "--nats", url, "--run", "nobody"])).code).toBe(2);
  expect(await (await observe(url)).manager.streams.names().next()).toEqual([]);
});

test("a waiting run shows with its bounds and the node that it lacks, named or not", async () => {
  const { url } = await testServer();
  const stop = new AbortController();
  const runs = [undefined, "red\x1b[31m"].map((run) =>
    solve(graph, { budget: 2, nats: url, run, signal: stop.signal }),
  );
  onTestFinished(() => stop.abort());
  await until(async () => (await clusterStatus({ nats: url })).runs.filter(({ budget }) => budget === 2).length === 2);
  const { stdout } = await runCli(["status", "--nats", url]);
  expect(stdout).toMatch(new RegExp(`^\\(unnamed\\) +running +2 +0 +6 .*\\n  graph, on .*:${process.pid}$`, "m"));
  expect(stdout).toMatch(/^red\\u\{1b\}\[31m +running /m);
  expect(stdout).toContain("No separator node is alive");

  stop.abort();
  await Promise.all(runs);
  await until(async () => (await clusterStatus({ nats: url })).runs.length === 1);
  expect((await clusterStatus({ nats: url })).runs).toMatchObject([{ state: "interrupted", upperBound: 6 }]);
});

test("a search for a maximum clique shows its graph and its bounds", async () => {
  const { url } = await testServer();
  await maximumClique(graph, { nats: url, run: "largest", workers: 1 });
  expect((await clusterStatus({ nats: url })).runs).toMatchObject([
    { state: "optimal", graph: graph.source.name, lowerBound: 6, upperBound: 6 },
  ]);
});

test("a finished run leaves its result and checkpoint, and forget removes them", async () => {
  const cluster = await startCluster(["separator"], { args: ["--workers", "2"] });
  onTestFinished(() => cluster.stop());
  const nats = ["--nats", cluster.url];
  const result = await solve(graph, { budget: 2, nats: cluster.url, run: "a.*.>" });
  expect(await runJson(["status", ...nats, "--run", "a.*.>"])).toMatchObject({
    runs: [{ name: "a.*.>", state: "optimal", budget: 2, lowerBound: 4, upperBound: 4 }],
    nodes: [{ role: "separator", workers: 2, pid: cluster.nodes[0].child.pid }],
    result,
  });

  await cluster.nodes[0].kill("SIGTERM");
  const { manager } = await observe(cluster.url);
  const used = async () =>
    (await manager.streams.list().next()).flatMap(({ config, state }) => (state.messages > 0 ? [config.name] : []));
  // Whether the proof has a segment depends on which bound closes the run.
  const lasting = async () => (await used()).filter((name) => name !== `OBJ_${SEGMENT_BUCKET}`);
  await until(async () => (await lasting()).length === 2);
  expect((await lasting()).sort()).toEqual([`KV_${RUN_BUCKET}`, `OBJ_${CHECKPOINT_BUCKET}`]);
  expect(await runCli(["forget", "a.*.>", ...nats])).toMatchObject({ code: 0, stdout: 'Removed run "a.*.>".\n' });
  expect(await used()).toEqual([]);
  expect(await runCli(["forget", "a.*.>", ...nats])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/keeps no/),
  });
});

test("--watch follows the nodes through a server restart, until Ctrl-C", async () => {
  const cluster = await startCluster([]);
  onTestFinished(() => cluster.stop());
  const watch = startCli(["status", "--nats", cluster.url, "--watch", "--json"]);
  let output = "";
  watch.child.stdout.on("data", (text) => (output += text));
  await until(() => output.includes("\n"));
  await cluster.servers[0].kill();
  await watch.waitFor(/away/);
  await cluster.servers[0].start();
  await cluster.add(["heuristic"]);
  await until(() => output.includes('"pid"'));
  watch.child.kill("SIGINT");
  const { code, stdout } = await watch.finished;
  const counts = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).nodes.length);
  expect([code, counts[0], counts.at(-1)]).toEqual([0, 0, 1]);
});

test.for(["", "x".repeat(201)])("an empty or overlong run name is refused", async (run) => {
  const { url } = await testServer();
  await expect(solve(graph, { budget: 1, nats: url, run })).rejects.toThrow(/1 to 200 characters/);
});
