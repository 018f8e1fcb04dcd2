import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { decode, encode, PROTOCOL, Report, Task } from "../../../proto/index.js";
import { keys, subjects, TASK_STREAM } from "../../../runtime/nats/names.js";
import { randomGraph, range } from "../../support/graphs.js";
import { until } from "../../support/nats-server.js";
import { observe, recordingLog, type Script, scriptedNode, TestRun, testServer } from "./support.js";

const echo: Script = (task, link) => link.report(Uint8Array.of(task.id));
const idsOf = (run: TestRun) => run.reports.map(([id]) => id).sort((a, b) => a - b);
const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

describe.concurrent("tasks", () => {
  test("each goes to one worker, and each run gets its own reports", async () => {
    const { url } = await testServer();
    await Promise.all([scriptedNode(url, echo, { workers: 3 }), scriptedNode(url, echo)]);
    const runs = await Promise.all([TestRun.open(url), TestRun.open(url)]);
    for (const id of range(100)) runs[id % 2].submit(id);
    const { messagesIn } = await observe(url);
    await until(async () => runs.every((run) => run.reports.length >= 50) && (await messagesIn(TASK_STREAM)) === 0);
    expect(runs.map(idsOf)).toEqual([0, 1].map((odd) => range(50).map((i) => 2 * i + odd)));
  });

  test("one waits in the queue until a first node starts", async () => {
    const { url } = await testServer();
    const run = await TestRun.open(url);
    expect([run.bus.hasRoom("separator"), run.bus.hasRoom("branch")]).toEqual([true, false]);
    run.submit(7);
    expect(run.bus.hasRoom("separator")).toBe(false);
    await scriptedNode(url, echo);
    await until(() => run.reports.length > 0);
    expect(idsOf(run)).toEqual([7]);
  });

  test("one that leaves the queue unanswered is queued again, unless it is overdue", async () => {
    const { url } = await testServer();
    const seen: number[] = [];
    await scriptedNode(url, (task, link, stopped) => {
      if (seen.includes(task.id)) echo(task, link, stopped);
      seen.push(task.id);
    });
    const run = await TestRun.open(url);
    for (const id of [1, 2]) run.submit(id);
    await until(() => seen.length === 2);
    run.bus.overdue(1);
    await until(() => run.reports.length > 0);
    expect(seen).toEqual([1, 2, 2]);
  });

  test("cancelling stops the worker that has the task, and takes a waiting one out of the queue", async () => {
    const { url } = await testServer();
    const started: number[] = [];
    await scriptedNode(url, async (task, link, stopped) => {
      started.push(task.id);
      if (task.id === 1) await stopped;
      echo(task, link, stopped);
    });
    const run = await TestRun.open(url);
    for (const id of [1, 2, 3]) run.submit(id);
    await until(() => started.length > 0);
    run.bus.cancel(2);
    run.bus.cancel(1);
    await until(() => idsOf(run).includes(3));
    expect(started).toEqual([1, 3]);
  });

  test("cancelled tasks leave nothing pending on the server", async () => {
    const { url } = await testServer();
    let started = -1;
    await scriptedNode(url, (task, _, stopped) => {
      started = task.id;
      return stopped;
    });
    const run = await TestRun.open(url);
    for (const id of range(20)) {
      run.submit(2 * id);
      await until(() => started === 2 * id);
      run.submit(2 * id + 1);
      run.bus.cancel(2 * id + 1);
      run.bus.cancel(2 * id);
    }
    const { manager, messagesIn } = await observe(url);
    await until(async () => (await messagesIn(TASK_STREAM)) === 0);
    await until(async () => {
      const { num_pending, num_ack_pending } = await manager.consumers.info(TASK_STREAM, "separator");
      return num_pending + num_ack_pending === 0;
    });
  });

  test("a long task stays with its worker", async () => {
    const { url } = await testServer();
    let starts = 0;
    const slow: Script = async (task, link, stopped) => {
      starts++;
      await new Promise((resolve) => setTimeout(resolve, 4000));
      echo(task, link, stopped);
    };
    await scriptedNode(url, slow, { workers: 2 });
    const run = await TestRun.open(url);
    run.submit(1);
    await until(() => run.reports.length > 0);
    expect(starts).toBe(1);
  });

  test("one that keeps killing its worker is reported as a failure after three tries", async () => {
    const { url } = await testServer();
    let tries = 0;
    await scriptedNode(url, () => {
      tries++;
      throw new Error("a fault");
    });
    const run = await TestRun.open(url);
    run.submit(5);
    const report = decode(Report, await until(() => run.reports[0]));
    expect(report).toMatchObject({ task: 5, outOfMemory: expect.stringMatching(/separator task keeps killing/) });
    expect(tries).toBe(3);
  });
});

// Making these graphs blocks the thread, which would use up the time limits of tests that ran beside them.
describe("sizes", () => {
  test("tasks, reports, replies and graphs above max_payload arrive whole", async () => {
    const { url } = await testServer({ config: "max_payload: 4096" });
    const report = randomBytes(300_000).fill(1, 0, 1);
    const run = await TestRun.open(url, randomGraph(300, 0.5, 1));
    run.reply = randomBytes(200_001);
    const seen: unknown[] = [];
    await scriptedNode(url, async (task, link) => {
      seen.push(task.separatePolicy?.policy, same(await link.ask(new Uint8Array(1)), run.reply));
      seen.push({ ...(await link.graph(run.graphName, 0)), arrived: undefined });
      link.report(report);
    });
    run.submit(1, 20_000);
    expect(same(await until(() => run.reports[0]), report)).toBe(true);
    expect(seen).toEqual([range(20_000), true, run.graph]);
  });
});

describe.concurrent("nodes", () => {
  test("capacity follows them as they join and leave", async () => {
    const { url } = await testServer();
    const early = await scriptedNode(url, echo, { workers: 3 });
    const { bus } = await TestRun.open(url);
    expect([bus.capacity("separator").workers, bus.capacity("heuristic").workers]).toEqual([3, 0]);
    await scriptedNode(url, echo, { workers: 2 });
    await until(() => bus.capacity("separator").workers === 5);
    await early.drain();
    await until(() => bus.capacity("separator").workers === 2);
  });

  test("one that drains reports what it has and takes no more", async () => {
    const { url } = await testServer();
    let started = 0;
    const node = await scriptedNode(url, async (task, link, stopped) => {
      started++;
      await stopped;
      echo(task, link, stopped);
    });
    const run = await TestRun.open(url);
    run.submit(1);
    run.submit(2);
    await until(() => started === 1);
    await node.drain();
    await scriptedNode(url, echo);
    await until(() => run.reports.length === 2);
    expect([started, idsOf(run)]).toEqual([1, [1, 2]]);
  });

  test("they stop and forget a run that ends, and its tasks leave the queue", async () => {
    const { url } = await testServer();
    let started = false;
    const node = await scriptedNode(url, (_task, _link, stopped) => {
      started = true;
      return stopped;
    });
    const run = await TestRun.open(url);
    for (const id of range(4)) run.submit(id);
    await until(() => started);
    await run.bus.close();
    const { messagesIn } = await observe(url);
    await until(async () => node.forgotten.length > 0 && (await messagesIn(TASK_STREAM)) === 0);
    expect(node.forgotten).toEqual([run.session]);
  });

  test("they and the run carry on when the server comes back empty", async () => {
    const server = await testServer();
    await scriptedNode(server.url, echo);
    const run = await TestRun.open(server.url);
    await server.kill();
    server.wipe();
    run.submit(1);
    await server.start();
    await until(() => run.reports.length > 0);
    expect([idsOf(run), run.failures]).toEqual([[1], []]);
  });
});

describe.concurrent("bad messages", () => {
  test("a node drops and logs a garbled task, one of another version and one of a dead run", async () => {
    const { url } = await testServer();
    const log = recordingLog();
    await scriptedNode(url, echo, { log });
    const run = await TestRun.open(url);
    const { client, messagesIn } = await observe(url);
    const { session } = run;
    const queue = (session: string, id: number, body: Uint8Array) =>
      client.jetstream().publish(subjects.task("separator", session, id), body);
    await queue(session, 1, Uint8Array.of(255, 255, 255));
    await queue(session, 2, encode(Task, new Task({ protocol: PROTOCOL + 1, session, id: 2 })));
    await queue("f".repeat(16), 3, encode(Task, new Task({ protocol: PROTOCOL, session: "f".repeat(16), id: 3 })));
    run.submit(4);
    await until(async () => run.reports.length > 0 && (await messagesIn(TASK_STREAM)) === 0);
    expect(idsOf(run)).toEqual([4]);
    expect(log.lines.filter(({ msg }) => msg.startsWith("dropped")).map(({ reason }) => reason)).toEqual([
      "the message is malformed",
      expect.stringContaining(`protocol version ${PROTOCOL + 1},`),
      "the coordinator is gone",
    ]);
  });

  test("a coordinator drops and logs a garbled announcement and a request with a foreign reply subject", async () => {
    const { url } = await testServer();
    const run = await TestRun.open(url);
    const { client } = await observe(url);
    client.publish(subjects.liveStored(keys.node("separator", "x")), '{"workers":1e9}');
    client.publish(subjects.run(run.session, "separator", "query"), "", { reply: "elsewhere" });
    await until(() => run.log.lines.filter(({ msg }) => msg === "dropped a message").length === 2);
    expect(run.bus.capacity("separator").workers).toBe(0);
  });
});
