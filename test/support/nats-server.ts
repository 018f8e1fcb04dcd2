// Real NATS servers with JetStream, on free loopback ports. Benchmarks use this too, so it does not import vitest.

import { randomInt } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "nats";
import { findLauncher, type LiveServer, type ServerPlan } from "./nats-launchers.js";

export interface ServerOptions {
  /** Lines to add to the server's configuration. */
  readonly config?: string;
  /** Files that the configuration names, by relative path. */
  readonly files?: Record<string, string>;
  /** The body of the `jetstream` block, or false for a server without it. */
  readonly jetStream?: string | false;
}

/** Asks again until the answer is truthy. A throw counts as "not yet", and is shown if time runs out. */
export async function until<T>(ask: () => T | Promise<T>, seconds = 60): Promise<NonNullable<T>> {
  const deadline = performance.now() + 1000 * seconds;
  for (;;) {
    let cause: unknown;
    try {
      const answer = await ask();
      if (answer) return answer;
    } catch (error) {
      cause = error;
    }
    if (performance.now() > deadline) throw new Error(`Waited ${seconds} s in vain for ${ask}`, { cause });
    await sleep(25);
  }
}

/** Below those that the system hands out by itself, and apart for each test worker, so that none is taken meanwhile. */
const PORTS = { first: 12_000 + 1000 * (Number(process.env.VITEST_POOL_ID ?? 0) % 20), count: 1000 };
let portsTried = randomInt(PORTS.count);

function isFree(port: number): Promise<boolean> {
  const holder = createServer();
  return new Promise((resolve) => {
    holder.on("error", () => resolve(false)).listen(port, "127.0.0.1", () => holder.close(() => resolve(true)));
  });
}

/** Loopback ports that nothing listened on a moment ago. */
export async function freePorts(count: number): Promise<number[]> {
  const ports: number[] = [];
  for (let tries = 0; ports.length < count; tries++) {
    if (tries === PORTS.count) throw new Error(`The ports from ${PORTS.first} on are all taken.`);
    const port = PORTS.first + (portsTried++ % PORTS.count);
    if (await isFree(port)) ports.push(port);
  }
  return ports;
}

export class NatsServer {
  readonly url: string;
  private live: LiveServer | undefined;

  constructor(readonly plan: ServerPlan) {
    this.url = `nats://127.0.0.1:${plan.port}`;
  }

  /** After `kill`, it comes back on the same port and with the same data. */
  async start(): Promise<void> {
    this.live ??= await (await findLauncher()).launch(this.plan);
  }

  async signal(name: NodeJS.Signals): Promise<void> {
    await this.live?.signal(name);
  }

  /** Resolves when the server has gone. */
  async kill(signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
    const { live } = this;
    this.live = undefined;
    await live?.signal(signal);
    await live?.ended;
  }

  /** Deletes what JetStream has stored. The server must be down. */
  wipe(): void {
    rmSync(join(this.plan.folder, "data"), { recursive: true, force: true });
  }

  /** Kills the server and deletes its files. */
  async stop(): Promise<void> {
    await this.kill();
    rmSync(this.plan.folder, { recursive: true, force: true });
  }
}

async function prepare(port: number, { config = "", files, jetStream = "" }: ServerOptions): Promise<NatsServer> {
  const { listenHost } = await findLauncher();
  const plan = { folder: mkdtempSync(join(tmpdir(), "interdict-nats-")), name: `nats-${port}`, port };
  const storage =
    jetStream === false
      ? ""
      : `jetstream {\n${jetStream.includes("store_dir") ? "" : "store_dir: data"}\n${jetStream}\n}`;
  const lines = [`server_name: ${plan.name}`, `listen: "${listenHost}:${port}"`, storage, config];
  for (const [name, text] of Object.entries({ ...files, "nats.conf": `${lines.join("\n")}\n` })) {
    writeFileSync(join(plan.folder, name), text);
  }
  return new NatsServer(plan);
}

/** Starts fresh servers, and others if another process took one of their ports in between. */
async function startOnFreePorts(
  portCount: number,
  make: (ports: number[]) => Promise<NatsServer>[],
): Promise<NatsServer[]> {
  for (let attempt = 1; ; attempt++) {
    const servers = await Promise.all(make(await freePorts(portCount)));
    const outcomes = await Promise.allSettled(servers.map((server) => server.start()));
    const failed = outcomes.find((outcome) => outcome.status === "rejected");
    if (!failed) return servers;
    await Promise.all(servers.map((server) => server.stop()));
    if (attempt === 3 || !/already (in use|allocated)/.test(failed.reason.message)) throw failed.reason;
  }
}

export async function startNatsServer(options: ServerOptions = {}): Promise<NatsServer> {
  const [server] = await startOnFreePorts(1, ([port]) => [prepare(port, options)]);
  return server;
}

/** Resolves when the servers can hold a stream with a replica on each. */
export async function startNatsCluster(size = 3): Promise<NatsServer[]> {
  const { listenHost, routeHost } = await findLauncher();
  const servers = await startOnFreePorts(2 * size, (ports) => {
    const clientPorts = ports.slice(0, size);
    const routes = clientPorts.map((port, i) => `"nats://${routeHost(`nats-${port}`)}:${ports[size + i]}"`);
    return clientPorts.map((port, i) => {
      const cluster = `cluster { name: test, listen: "${listenHost}:${ports[size + i]}", routes: [${routes}] }`;
      return prepare(port, { config: `client_advertise: "127.0.0.1:${port}"\n${cluster}` });
    });
  });
  const client = await connect({ servers: servers[0].url });
  try {
    const { streams } = await client.jetstreamManager({ checkAPI: false, timeout: 1000 });
    await until(() => streams.add({ name: "trial", num_replicas: size }));
    await until(() => streams.delete("trial"));
  } finally {
    await client.close();
  }
  return servers;
}
