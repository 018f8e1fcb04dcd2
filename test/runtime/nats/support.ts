import { connect } from "nats";
import type { OrderedGraph } from "../../../core/graph/ordered.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { decode, encode, PROTOCOL, SeparatePolicy, Task } from "../../../proto/index.js";
import { type Link, type Log, type NodeRole, type RunHost, SILENT } from "../../../runtime/bus.js";
import { NatsBus } from "../../../runtime/nats/nats-bus.js";
import { NodeService } from "../../../runtime/nats/node-service.js";
import { StatusBoard } from "../../../runtime/nats/run-status.js";
import { atEnd } from "../../support/cleanup.js";
import { completeGraph, range } from "../../support/graphs.js";
import { type NatsServer, type ServerOptions, startNatsServer } from "../../support/nats-server.js";

export async function testServer(options?: ServerOptions): Promise<NatsServer> {
  const server = await startNatsServer(options);
  atEnd(() => server.stop());
  return server;
}

/** A plain client, to see what the server holds. */
export async function observe(url: string) {
  const client = await connect({ servers: url.split(","), maxReconnectAttempts: -1, reconnectTimeWait: 100 });
  atEnd(() => client.close());
  const manager = await client.jetstreamManager({ checkAPI: false });
  const messagesIn = async (stream: string) => (await manager.streams.info(stream)).state.messages;
  return { client, manager, messagesIn };
}

export function recordingLog(): Log & { lines: ({ msg: string } & Record<string, unknown>)[] } {
  const lines = [];
  const note = (fields: object, msg: string) => void lines.push({ ...fields, msg });
  return { lines, debug: note, info: note, warn: note, error: note };
}

let serial = 0;

/** Stands in for a coordinator: it keeps what arrives, and answers a query with `reply`. */
export class TestRun implements RunHost {
  readonly session = (++serial).toString(16).padStart(16, "0");
  readonly reports: Uint8Array[] = [];
  readonly failures: Error[] = [];
  readonly log = recordingLog();
  reply: Uint8Array = new Uint8Array(1);
  bus!: NatsBus;

  constructor(
    readonly graph: OrderedGraph,
    readonly graphName: string,
  ) {}

  static async open(nats: string, graph = completeGraph(4)): Promise<TestRun> {
    const run = new TestRun(orderGraph(graph).graph, graph.sha256);
    run.bus = await NatsBus.connect({ nats }, new StatusBoard(), run.log);
    atEnd(() => run.bus.close());
    await run.bus.open(run);
    return run;
  }

  /** Submits a separator task, with a policy of that many vertices to give it size. */
  submit(id: number, size = 0): void {
    const separatePolicy = new SeparatePolicy({ policy: range(size) });
    this.bus.submit(
      "separator",
      id,
      encode(Task, new Task({ protocol: PROTOCOL, session: this.session, id, separatePolicy })),
    );
  }

  receive(report: Uint8Array) {
    this.reports.push(new Uint8Array(report));
    // The scripts start a report with their task's id. A task that is left open would be queued again.
    this.bus.finish(report[0]);
  }
  answer() {
    return this.reply;
  }
  /** The bytes of the graph that have been sent. */
  uploaded = 0;
  uploading({ bytes }) {
    this.uploaded = bytes;
  }
  changed() {}
  fail(error: Error) {
    this.failures.push(error);
  }
}

export type Script = (task: Task, link: Link, stopped: Promise<void>) => unknown;

/** A node in this process, whose threads follow a script. */
export async function scriptedNode(nats: string, script: Script, { workers = 1, log = SILENT } = {}) {
  const role: NodeRole = "separator";
  const forgotten: string[] = [];
  const threads = range(workers).map((index) => {
    let stop = () => {};
    const run = async (task: Uint8Array, link: Link) => {
      await script(decode(Task, task), link, new Promise<void>((resolve) => (stop = resolve)));
    };
    return { name: `thread-${index}`, run, stop: () => stop(), forget: (session: string) => forgotten.push(session) };
  });
  const node = await NodeService.join({ nats }, { role, id: `node-${++serial}`, threads }, log);
  const drainer = new AbortController();
  const serving = node.serve(drainer.signal);
  const drain = () => {
    drainer.abort();
    return serving;
  };
  atEnd(drain);
  return { drain, forgotten };
}
