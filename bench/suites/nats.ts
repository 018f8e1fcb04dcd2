import { type LocalCluster, startCluster } from "../../test/support/cluster.js";
import { budgetAt, type Instance, knownOptima } from "../expected.js";
import { failing } from "../faults.js";
import { range } from "../figures.js";
import type { Suite, Verdict } from "../suite.js";
import { cellsOf, missesOf, summaryOf, type Trial, trial, verdictOn } from "../trial.js";

const TIME_LIMIT = 240;
const ALLOWED = { factor: 1.5, seconds: 1 };

function idleRoles({ workers }: Trial): string[] {
  return ["separator", "heuristic"]
    .filter((role) => !workers.some((worker) => worker.role === role && worker.tasks > 0))
    .map((role) => `no ${role} did work`);
}

async function natsRow(instance: Instance, url: string, timeLimit: number): Promise<Verdict<Trial[]>> {
  const cluster = await trial(instance, timeLimit, ["--nats", url, "--workers", "0"]);
  const missed = [...missesOf(cluster), ...idleRoles(cluster)];
  if (instance.file.startsWith("dimacs/") || instance.budget !== budgetAt(instance, 1)) {
    return verdictOn([cluster], { ...cellsOf(cluster), "threads s": "" }, missed);
  }
  const threads = await trial(instance, timeLimit);
  const allowed = ALLOWED.factor * threads.seconds + ALLOWED.seconds;
  return verdictOn([cluster, threads], { ...cellsOf(cluster), "threads s": threads.seconds.toFixed(2) }, [
    ...missed,
    ...missesOf(threads),
    ...failing({ [`over ${allowed.toFixed(2)} s`]: cluster.seconds <= allowed }),
  ]);
}

export const nats: Suite<Trial[], LocalCluster> = {
  name: "nats",
  about:
    "Every known optimum over NATS on loopback, from a coordinator without workers, two separator nodes and a heuristic " +
    "node. Memory is the coordinator's. The networks at 1% are also solved on threads.",
  targets:
    "Each is proven, with work from both kinds of node. " +
    `A network at 1% takes at most ${ALLOWED.factor} times its time on threads, plus ${ALLOWED.seconds} s.`,
  start: () => startCluster(["separator", "separator", "heuristic"]),
  stop: (cluster) => cluster.stop(),
  rows: () =>
    knownOptima().map((instance) => ({
      name: instance.name,
      run: ({ url }, { timeLimit = TIME_LIMIT }) => natsRow(instance, url, timeLimit),
    })),
  conclude(rows) {
    const added = rows.flatMap(({ data: [cluster, threads] }) => (threads ? cluster.seconds - threads.seconds : []));
    const overhead = added.length > 0 ? ` A network at 1% takes ${range(added)} s longer than on threads.` : "";
    return { text: summaryOf(rows) + overhead };
  },
};
