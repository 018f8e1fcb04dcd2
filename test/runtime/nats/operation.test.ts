// What an operator meets: slow links, refusals, small stores, and other users of the client.

import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { ClusterError, SILENT } from "../../../runtime/bus.js";
import { Archive } from "../../../runtime/nats/archive.js";
import { Connection } from "../../../runtime/nats/connection.js";
import { CHECKPOINT_BUCKET, subjects } from "../../../runtime/nats/names.js";
import { StatusBoard } from "../../../runtime/nats/run-status.js";
import { JetStreamStore } from "../../../runtime/nats/run-store.js";
import { Stores } from "../../../runtime/nats/stores.js";
import { atEnd } from "../../support/cleanup.js";
import { startNode } from "../../support/cli.js";
import { communityGraph, range } from "../../support/graphs.js";
import { until } from "../../support/nats-server.js";
import { slowLink } from "../../support/slow-link.js";
import { observe, recordingLog, scriptedNode, TestRun, testServer } from "./support.js";

/** At this pace, a megabyte takes longer than the client waits for an answer, and nearly as long as for a ping's. */
const SLOW = 800_000;
const GRAPH = communityGraph(50_000, 15_000, 5, 1);

test.concurrent("a checkpoint crosses a slow link once, each way, and the lease holds meanwhile", async () => {
  const { url } = await testServer();
  const [log, nats, state] = [recordingLog(), await slowLink(url, SLOW), randomBytes(800_000)];
  const [first, rival, second] = [nats, url, nats].map(
    (each) => new JetStreamStore({ nats: each }, "run", new StatusBoard(), log),
  );
  atEnd(() => second.close());
  await first.open();
  await Promise.all([first.save(state, []), expect(rival.open()).rejects.toThrow(/A live coordinator/)]);
  await first.close();
  const stored = (await (await observe(url)).manager.streams.info(`OBJ_${CHECKPOINT_BUCKET}`)).state;
  expect(stored.first_seq).toBe(1);
  expect(state.equals((await second.open()).state)).toBe(true);
  expect(log.lines).toEqual([]);
});

test.concurrent.for(["node", "coordinator"])("a graph and a report cross a slow link of the %s once", async (side) => {
  const { url } = await testServer();
  const slow = await slowLink(url, SLOW);
  const run = await TestRun.open(side === "node" ? url : slow, GRAPH);
  const report = randomBytes(600_000).fill(1, 0, 1);
  const seen: number[] = [];
  await scriptedNode(side === "node" ? slow : url, async (_, link) => {
    seen.push((await link.graph(run.graphName, 0)).edges);
    link.report(report);
  });
  run.submit(1, 20_000);
  await until(() => run.reports.length > 0);
  expect([seen, report.equals(run.reports[0])]).toEqual([[run.graph.edges], true]);
  expect(run.uploaded).toBeGreaterThan(4 * run.graph.edges);
  expect(run.uploaded).toBeLessThanOrEqual(4 * (run.graph.edges + 3 * run.graph.vertices));
});

test.concurrent("an object that was stored here can be read by any client, and the other way round", async () => {
  const { url } = await testServer();
  const archive = await Archive.connect({ nats: url }, SILENT);
  atEnd(() => archive.connection.close());
  const theirs = await (await observe(url)).client.jetstream().views.os(CHECKPOINT_BUCKET);
  for (const size of [0, 1, 2 ** 17, 700_001]) {
    const bytes = randomBytes(size);
    await archive.states.put(`ours/${size}?`, bytes);
    await theirs.putBlob({ name: `theirs/${size}?` }, bytes);
    expect(bytes.equals(await theirs.getBlob(`ours/${size}?`))).toBe(true);
    expect(bytes.equals(await archive.states.get(`theirs/${size}?`))).toBe(true);
  }
});

test.concurrent("a refusal that waiting cannot cure is given as such, after one try", async () => {
  const { url } = await testServer();
  const { client, manager } = await observe(url);
  await manager.streams.add({ name: "squatter", subjects: [subjects.task("*", "*", "*")] });
  const tries = client.subscribe("$JS.API.STREAM.CREATE.interdict-v3-tasks");
  await client.flush();
  const error = await Stores.open(await Connection.open({ nats: url }, "branch", SILENT)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ClusterError);
  expect(error.message).toMatch(/version 2\..* refuses a request, and waiting will not help: subjects overlap/);
  await client.flush();
  expect(tries.getReceived()).toBe(1);
});

test.concurrent("processes that start together on a store that is just large enough all find room", async () => {
  for (const _ of range(6)) {
    const server = await testServer({ jetStream: "max_file_store: 350MB" });
    const connections = await Promise.all(
      range(8).map(() => Connection.open({ nats: server.url }, "coordinator", SILENT)),
    );
    atEnd(() => Promise.all(connections.map((connection) => connection.close())));
    await Promise.all(connections.map((connection) => Stores.open(connection).then(() => Archive.open(connection))));
    await Promise.all(connections.map((connection) => connection.close()));
    await server.stop();
  }
});

test.concurrent("a store that is too small is said to be so", async () => {
  const { url } = await testServer({ jetStream: "max_file_store: 100MB" });
  await expect(Stores.open(await Connection.open({ nats: url }, "branch", SILENT))).rejects.toThrow(/no room left/);
});

test("a program's own client keeps its transport beside the library, also when it reconnects", async () => {
  const { url } = await testServer();
  const program = `
    import { connect } from "nats";
    import { solve } from "clique-interdiction";
    const client = await connect({ servers: process.argv[1], reconnectTimeWait: 10 });
    const before = client.protocol.transport;
    const { status } = await solve([[1, 2], [2, 3], [1, 3]], { budget: 1, nats: process.argv[1], workers: 1 });
    await client.reconnect();
    for await (const { type } of client.status()) if (type === "reconnect") break;
    const after = client.protocol.transport;
    console.log(status, after !== before, after.constructor === before.constructor);
    await client.close();`;
  const { stdout } = await startNode(["--input-type=module", "--eval", program, url]).finished;
  expect(stdout).toBe("optimal true true\n");
});
