// Node processes on a real server. Benchmarks use this too, so it does not import vitest.

import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { NodeRole } from "../../runtime/bus.js";
import { childEnvironment } from "./environment.js";
import { adopt } from "./nats-launchers.js";
import { type NatsServer, type ServerOptions, startNatsServer } from "./nats-server.js";

export { type NatsServer, startNatsCluster, startNatsServer, until } from "./nats-server.js";

const INTERDICT = fileURLToPath(new URL("../../dist/interdict.cjs", import.meta.url));

export interface NodeProcessOptions {
  /** Further flags, such as `--workers`. */
  readonly args?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

/** A line of a node's log. A line that is not JSON has only `msg`. */
export type LogLine = { msg: string } & Record<string, unknown>;

/** A running `interdict separator`, `heuristic` or `branch`. */
export class NodeProcess {
  readonly child: ChildProcess;
  readonly log: LogLine[] = [];
  /** The exit code, or the signal that ended the process. */
  readonly ended: Promise<number | NodeJS.Signals | null>;
  private readonly lines;

  constructor(
    readonly role: NodeRole,
    url: string,
    { args = [], env }: NodeProcessOptions = {},
  ) {
    const child = spawn(process.execPath, [INTERDICT, role, "--nats", url, ...args], {
      env: childEnvironment(env),
      stdio: ["ignore", "ignore", "pipe"],
    });
    adopt(child);
    this.child = child;
    this.lines = createInterface(child.stderr).on("line", (line) => {
      this.log.push(line.startsWith("{") ? JSON.parse(line) : { msg: line });
    });
    this.ended = new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal)));
  }

  /** The first line from now on that passes. Rejects if the process ends before. */
  next(passes: (line: LogLine) => boolean): Promise<LogLine> {
    return new Promise((resolve, reject) => {
      const look = () => {
        const line = this.log[this.log.length - 1];
        if (!passes(line)) return;
        this.lines.off("line", look);
        resolve(line);
      };
      this.lines.on("line", look);
      void this.ended.then(() => reject(new Error(`The ${this.role} ended:\n${JSON.stringify(this.log, null, 1)}`)));
    });
  }

  /** Resolves as `ended` does. */
  kill(signal: NodeJS.Signals = "SIGKILL") {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Resolves when coordinators can see the node. */
export async function startNodeProcess(role: NodeRole, url: string, options?: NodeProcessOptions) {
  const node = new NodeProcess(role, url, options);
  await node.next((line) => line.msg === "ready");
  return node;
}

/** Servers and the node processes on them. Call `stop` when done. */
export class LocalCluster {
  readonly nodes: NodeProcess[] = [];
  readonly url: string;

  constructor(readonly servers: readonly NatsServer[]) {
    this.url = servers.map((server) => server.url).join(",");
  }

  /** Starts one process for each entry. */
  async add(roles: readonly NodeRole[], options?: NodeProcessOptions): Promise<NodeProcess[]> {
    const nodes = roles.map((role) => new NodeProcess(role, this.url, options));
    this.nodes.push(...nodes);
    await Promise.all(nodes.map((node) => node.next((line) => line.msg === "ready")));
    return nodes;
  }

  async stop(): Promise<void> {
    await Promise.all(this.nodes.map((node) => node.kill()));
    await Promise.all(this.servers.map((server) => server.stop()));
  }
}

/** As in `startCluster(["separator", "separator", "heuristic"])`; then pass its `url` as `--nats`. */
export async function startCluster(
  roles: readonly NodeRole[],
  options: NodeProcessOptions & ServerOptions = {},
): Promise<LocalCluster> {
  const cluster = new LocalCluster([await startNatsServer(options)]);
  try {
    await cluster.add(roles, options);
    return cluster;
  } catch (error) {
    await cluster.stop();
    throw error;
  }
}
