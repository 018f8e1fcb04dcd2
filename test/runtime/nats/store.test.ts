import { randomBytes } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { clusterStatus, forgetRun } from "../../../app/operations.js";
import { InputError } from "../../../core/errors.js";
import { ClusterError, SILENT } from "../../../runtime/bus.js";
import { Archive } from "../../../runtime/nats/archive.js";
import { CHECKPOINT_BUCKET, RUN_BUCKET, runKey, SEGMENT_BUCKET } from "../../../runtime/nats/names.js";
import { StatusBoard } from "../../../runtime/nats/run-status.js";
import { JetStreamStore } from "../../../runtime/nats/run-store.js";
import { atEnd } from "../../support/cleanup.js";
import { range } from "../../support/graphs.js";
import { startNatsCluster } from "../../support/nats-server.js";
import { observe, testServer } from "./support.js";

const OBJECTS = `OBJ_${CHECKPOINT_BUCKET}`;
const SEGMENTS = `OBJ_${SEGMENT_BUCKET}`;
const RECORDS = `KV_${RUN_BUCKET}`;
const bytes = (text: string) => Buffer.from(text);

function storeOf(nats: string, run = "run", board = new StatusBoard()) {
  const store = new JetStreamStore({ nats }, run, board, SILENT);
  atEnd(() => store.close());
  return store;
}

async function texts(segments: AsyncIterable<Uint8Array>) {
  const all: string[] = [];
  for await (const segment of segments) all.push(Buffer.from(segment).toString());
  return all;
}

/** Opens the run, reads all of it, and closes it. */
async function contents(nats: string, run = "run") {
  const store = storeOf(nats, run);
  try {
    const saved = await store.open();
    return saved && { state: Buffer.from(saved.state).toString(), segments: await texts(saved.segments) };
  } finally {
    await store.close();
  }
}

async function saveOnce(nats: string, state: string, segments: string[] = [], run = "run") {
  const store = storeOf(nats, run);
  await store.open();
  await store.save(bytes(state), segments.map(bytes));
  await store.close();
}

/** Leaves the record as a killed coordinator would: held, and no longer renewed. */
async function abandon(nats: string, run = "run") {
  const records = await (await observe(nats)).client.jetstream().views.kv(RUN_BUCKET);
  const record = (await records.get(runKey(run)))?.json<object>();
  await records.put(runKey(run), JSON.stringify({ ...record, holder: { id: "killed", host: "h", pid: 1 } }));
}

test.concurrent("a run resumes with its last state and every segment in order, over several lives", async () => {
  const { url } = await testServer();
  expect(await contents(url)).toBeUndefined();
  const first = storeOf(url);
  await first.open();
  await first.save(bytes("one"), [bytes("a"), bytes(""), bytes("b")]);
  await first.save(bytes("two"), []);
  await first.save(bytes("three"), [bytes("c")]);
  expect(await texts(first.segments())).toEqual(["a", "", "b", "c"]);
  await first.close();
  await saveOnce(url, "four", ["d"]);
  expect(await contents(url)).toEqual({ state: "four", segments: ["a", "", "b", "c", "d"] });
});

test.concurrent("a run that saved nothing leaves nothing", async () => {
  const { url } = await testServer();
  await contents(url);
  expect(await (await observe(url)).messagesIn(RECORDS)).toBe(0);
});

test.concurrent("large states are kept whole, and old ones are dropped", async () => {
  const { url } = await testServer();
  const store = storeOf(url);
  await store.open();
  const states = [20, 20, 3].map((mebibytes) => randomBytes(mebibytes * 2 ** 19).toString("hex"));
  for (const state of states) await store.save(bytes(state), []);
  await store.close();
  expect((await contents(url))?.state === states[2]).toBe(true);
  const { state } = await (await observe(url)).manager.streams.info(OBJECTS);
  expect(state.bytes).toBeLessThan(3.1 * 2 ** 20);
});

test.concurrent("segments do not keep old states on the server's disk", async () => {
  const server = await testServer();
  const store = storeOf(server.url);
  await store.open();
  const state = randomBytes(2 * 2 ** 20);
  for (const i of range(24)) await store.save(state, [bytes(`segment ${i}`)]);
  await store.close();
  const files = readdirSync(server.plan.folder, { recursive: true }).filter((file) => String(file).endsWith(".blk"));
  const sizes = files.map((file) => statSync(join(server.plan.folder, file), { throwIfNoEntry: false })?.size ?? 0);
  const used = sizes.reduce((sum, size) => sum + size, 0);
  // The server writes blocks of 8 MiB, and the last state may lie across two.
  expect(used).toBeGreaterThan(state.length);
  expect(used).toBeLessThan(17 * 2 ** 20);
});

test.concurrent("names that look like subjects are separate runs, and reach no subject", async () => {
  const { url } = await testServer();
  const names = [
    "a",
    "A",
    "a.b",
    "a.*",
    ">",
    "a b\r\nPUB x 0",
    "$JS.API.STREAM.DELETE.x",
    "日本語",
    "\ud800",
    "\ud801",
  ];
  const { client } = await observe(url);
  const seen = new Set<string>();
  client.subscribe("$KV.>", { callback: (_, { subject }) => seen.add(subject) });
  await client.flush();
  for (const [i, name] of names.entries()) await saveOnce(url, `state ${i}`, [], name);
  for (const [i, name] of names.entries()) expect((await contents(url, name))?.state).toBe(`state ${i}`);
  expect([...seen].filter((subject) => /^\$KV\.interdict-runs\.[0-9a-f]{64}$/.test(subject))).toEqual([...seen]);
  expect((await clusterStatus({ nats: url })).runs.map(({ name }) => name).sort()).toEqual(names.toSorted());
});

test.concurrent("a live coordinator's run is refused to a second one, and cannot be forgotten", async () => {
  const { url } = await testServer();
  const first = storeOf(url);
  await first.open();
  for (const { reason } of await Promise.allSettled([storeOf(url).open(), forgetRun("run", { nats: url })])) {
    expect(reason).toBeInstanceOf(InputError);
    expect(reason.message).toContain(`A live coordinator holds run "run": process ${process.pid}`);
  }
  await first.save(bytes("still mine"), []);
});

test.concurrent("of several that wait for a killed coordinator's lease, exactly one gets it", async () => {
  const { url } = await testServer();
  await saveOnce(url, "saved");
  await abandon(url);
  const outcomes = await Promise.allSettled(range(3).map(() => storeOf(url).open()));
  expect(outcomes.map(({ value, reason }) => reason?.name ?? String(value.state)).sort()).toEqual([
    "InputError",
    "InputError",
    "saved",
  ]);
});

test.concurrent("a coordinator that has lost its lease cannot save, nor release its successor's", async () => {
  const { url } = await testServer();
  const old = storeOf(url);
  await old.open();
  await old.save(bytes("before"), [bytes("a")]);
  await abandon(url);
  await expect(old.save(bytes("after"), [bytes("b")])).rejects.toThrow(ClusterError);
  await old.close();
  const { client } = await observe(url);
  const entry = await (await client.jetstream().views.kv(RUN_BUCKET)).get(runKey("run"));
  expect(entry?.json()).toMatchObject({ holder: { id: "killed" } });
  expect(await contents(url)).toEqual({ state: "before", segments: ["a"] });
});

test.concurrent("a write that was made but never answered does not cost the lease", async () => {
  const { url } = await testServer();
  const store = storeOf(url);
  await store.open();
  const records = await (await observe(url)).client.jetstream().views.kv(RUN_BUCKET);
  await records.put(runKey("run"), (await records.get(runKey("run")))?.value);
  await store.save(bytes("saved"), []);
  await store.close();
  expect((await contents(url))?.state).toBe("saved");
});

test.concurrent("what a killed coordinator uploaded but never pointed to is ignored, and then dropped", async () => {
  const { url } = await testServer();
  await saveOnce(url, "saved", ["a"]);
  await saveOnce(url, "other", [], "another run");
  const { views } = (await observe(url)).client.jetstream();
  const [states, segments] = await Promise.all([views.os(CHECKPOINT_BUCKET), views.os(SEGMENT_BUCKET)]);
  await states.putBlob({ name: `${runKey("run")}/killed/state-0` }, bytes("unfinished"));
  await segments.putBlob({ name: `${runKey("run")}/killed/segments-0` }, bytes("unfinished"));
  await abandon(url);
  await saveOnce(url, "resumed");
  expect(await contents(url)).toEqual({ state: "resumed", segments: ["a"] });
  expect(await states.list()).toHaveLength(2);
  expect(await segments.list()).toHaveLength(1);
});

test.concurrent("a save waits for a server that restarts", async () => {
  const server = await testServer();
  const store = storeOf(server.url);
  await store.open();
  await store.save(bytes("one"), [bytes("a")]);
  await server.kill();
  const saving = store.save(bytes("two"), [bytes("b")]);
  await server.start();
  await saving;
  await store.close();
  expect(await contents(server.url)).toEqual({ state: "two", segments: ["a", "b"] });
});

test.concurrent("a live run saves itself anew on a server that comes back empty, but lost segments are not hidden", async () => {
  const server = await testServer();
  const store = storeOf(server.url);
  await store.open();
  await store.save(bytes("one"), [bytes("a")]);
  await server.kill();
  server.wipe();
  await server.start();
  await store.save(bytes("two"), [bytes("b")]);
  await store.close();
  const saved = await storeOf(server.url).open();
  expect(String(saved?.state)).toBe("two");
  await expect(texts(saved?.segments)).rejects.toThrow(/damaged: a part of it is missing/);
});

test.concurrent("closing ends a save that waits for the server", async () => {
  const server = await testServer();
  const store = storeOf(server.url);
  await store.open();
  await server.kill();
  const saving = expect(store.save(bytes("one"), [])).rejects.toThrow(ClusterError);
  await store.close();
  await saving;
});

test.concurrent("saves go on when the server that leads the checkpoints is lost", async () => {
  const servers = await startNatsCluster();
  atEnd(() => Promise.all(servers.map((server) => server.stop())));
  const url = servers.map((server) => server.url).join(",");
  const store = storeOf(url);
  await store.open();
  await store.save(bytes("one"), [bytes("a")]);
  const { cluster, config } = await (await observe(url)).manager.streams.info(RECORDS);
  expect(config.num_replicas).toBe(3);
  await servers.find(({ plan }) => plan.name === cluster?.leader)?.kill();
  await store.save(bytes("two"), [bytes("b")]);
  await store.close();
  expect(await contents(url)).toEqual({ state: "two", segments: ["a", "b"] });
});

test.concurrent("checkpoints outlive a restart of all three servers, also after objects were replaced and dropped", async () => {
  const servers = await startNatsCluster();
  atEnd(() => Promise.all(servers.map((server) => server.stop())));
  const url = servers.map((server) => server.url).join(",");
  await saveOnce(url, "one", ["a"]);
  await saveOnce(url, "two", ["b"]);
  const archive = await Archive.connect({ nats: url }, SILENT);
  for (const text of ["first", "second"]) await archive.states.put("replaced", bytes(text));
  await archive.connection.close();
  await Promise.all(servers.map((server) => server.kill()));
  await Promise.all(servers.map((server) => server.start()));
  expect(await contents(url)).toEqual({ state: "two", segments: ["a", "b"] });
});

test.concurrent.for(["record", "missing object", "missing chunk", "altered chunk"])(
  "damage (%s) is reported and left as it is, until the run is forgotten",
  async (damage) => {
    const { url } = await testServer();
    await saveOnce(url, "x".repeat(200_000));
    const { client, manager, messagesIn } = await observe(url);
    const records = await client.jetstream().views.kv(RUN_BUCKET);
    if (damage === "record") await records.put(runKey("run"), '{"version":1,"name":"run","segments":7}');
    else if (damage === "missing object") await manager.streams.purge(OBJECTS);
    else {
      const { subject } = await manager.streams.getMessage(OBJECTS, { seq: 2 });
      await manager.streams.deleteMessage(OBJECTS, 2);
      if (damage === "altered chunk") await client.jetstream().publish(subject, "y");
    }
    const look = async () => [
      (await records.get(runKey("run")))?.json(),
      (await manager.streams.info(OBJECTS)).state.last_seq,
      await messagesIn(OBJECTS),
    ];
    const before = await look();
    const failure = await contents(url).catch((error) => error);
    expect(failure).toBeInstanceOf(InputError);
    expect(failure.message).toMatch(/checkpoint of run "run" is damaged/);
    expect(await look()).toEqual(before);
    await forgetRun("run", { nats: url });
    expect([await messagesIn(OBJECTS), await messagesIn(RECORDS)]).toEqual([0, 0]);
  },
);

test.concurrent("forgetting removes one run's checkpoint and result, and no other's", async () => {
  const { url } = await testServer();
  await saveOnce(url, "kept", ["k"], "other");
  const { messagesIn } = await observe(url);
  const objects = async () => [await messagesIn(OBJECTS), await messagesIn(SEGMENTS)];
  const before = await objects();
  const store = storeOf(url);
  await store.open();
  await store.save(bytes("state"), [bytes("a")]);
  await store.keepResult({ status: "optimal" });
  await store.close();
  await forgetRun("run", { nats: url });
  expect([await objects(), await messagesIn(RECORDS)]).toEqual([before, 1]);
  expect(await contents(url, "other")).toEqual({ state: "kept", segments: ["k"] });
  await expect(forgetRun("run", { nats: url })).rejects.toThrow(/keeps no run "run"/);
  expect(await contents(url)).toBeUndefined();
});

test.concurrent("a full server refuses a save and keeps the last one, and a run can still be forgotten", async () => {
  const { url } = await testServer();
  await saveOnce(url, "x".repeat(500_000));
  const { manager, messagesIn } = await observe(url);
  await manager.streams.update(OBJECTS, { max_bytes: (await manager.streams.info(OBJECTS)).state.bytes + 1 });
  const store = storeOf(url);
  await store.open();
  await expect(store.save(bytes("more"), [])).rejects.toThrow(/no room left/);
  await store.close();
  expect((await contents(url))?.state).toHaveLength(500_000);
  await forgetRun("run", { nats: url });
  expect(await messagesIn(OBJECTS)).toBe(0);
});

test.concurrent("the chunks of an upload that was cut off are dropped once they are old", async () => {
  const { url } = await testServer();
  await saveOnce(url, "kept");
  const { client, messagesIn } = await observe(url);
  await client.jetstream().publish(`$O.${CHECKPOINT_BUCKET}.C.cutoff`, "half");
  const archive = await Archive.connect({ nats: url }, SILENT);
  atEnd(() => archive.connection.close());
  await archive.states.dropUnfinished();
  expect(await messagesIn(OBJECTS)).toBe(3);
  await archive.states.dropUnfinished(-60_000);
  expect(await messagesIn(OBJECTS)).toBe(2);
  expect((await contents(url))?.state).toBe("kept");
});
