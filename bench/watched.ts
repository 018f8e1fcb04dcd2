// A solve on a cluster whose processes can be looked at while it runs.

import { setTimeout as sleep } from "node:timers/promises";
import { type LocalCluster, startCluster } from "../test/support/cluster.js";
import { freePorts } from "../test/support/nats-server.js";
import type { Instance } from "./expected.js";
import { type Trial, trial } from "./trial.js";

export interface Watched {
  readonly cluster: LocalCluster;
  /** Where each process serves its metrics, by role. */
  readonly addresses: Record<string, string>;
  /** The server's own monitoring page. */
  readonly varz: string;
  /** Waits, and says whether the solve is still going. */
  after(seconds: number): Promise<boolean>;
}

/** One scrape. It gives a metric's sum over the samples that have the label, if one is named. */
export async function scrape(address: string): Promise<(metric: string, label?: string) => number> {
  const lines = (await (await fetch(`http://${address}/metrics`)).text()).split("\n");
  return (metric, label = "") =>
    lines
      .filter((line) => line.startsWith(`${metric}{`) && line.includes(label))
      .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

/** Runs a solve on a fresh cluster with one node of each role, and `watch` beside it. A named one keeps checkpoints. */
export async function watchSolve<Seen>(
  instance: Instance,
  { timeLimit, named }: { timeLimit: number; named: boolean },
  watch: (watched: Watched) => Promise<Seen>,
): Promise<[Trial, Seen]> {
  const [port, serverPort] = await freePorts(2);
  const cluster = await startCluster(["separator", "heuristic", "branch"], {
    args: ["--metrics", "0"],
    config: `http: "127.0.0.1:${serverPort}"`,
  });
  try {
    const addresses: Record<string, string> = { coordinator: `127.0.0.1:${port}` };
    for (const { role, log } of cluster.nodes) addresses[role] = String(log.find(({ address }) => address)?.address);
    const flags = ["--nats", cluster.url, "--metrics", `${port}`, ...(named ? ["--run", "watched"] : [])];
    const solving = trial(instance, timeLimit, flags);
    const ended = Promise.allSettled([solving]).then(() => false);
    const after = (seconds: number) => Promise.race([ended, sleep(1000 * seconds, true, { ref: false })]);
    const varz = `http://127.0.0.1:${serverPort}/varz`;
    return await Promise.all([solving, watch({ cluster, addresses, varz, after })]);
  } finally {
    await cluster.stop();
  }
}
