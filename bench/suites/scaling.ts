// The measurements behind docs/scaling.md. They have no targets.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { clusterStatus } from "../../app/operations.js";
import { instancesIn } from "../expected.js";
import type { Answer } from "../faults.js";
import { solveRow } from "../solve-row.js";
import { type Suite, Unavailable } from "../suite.js";
import { denseInstance, scrape, type Watched, watchSolve } from "../watched.js";

const SECONDS = 60;
const ROLES = ["master", "separator", "heuristic", "branch"];
const LEAST_EDGES = 500_000;

function threadSeconds(pid: number, thread: number | string): number {
  return Number(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8").split(" ")[0]) / 1e9;
}

function processSeconds(pid: number): number {
  return readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + threadSeconds(pid, thread), 0);
}

/** Running totals. The coordinator's main thread is the one part that more workers cannot share. */
async function totals({ cluster, addresses }: Watched, coordinator: number) {
  const value = await scrape(addresses.coordinator);
  const pids = [coordinator, ...cluster.nodes.map(({ child }) => Number(child.pid))];
  const own = threadSeconds(coordinator, coordinator);
  return {
    own,
    work: pids.reduce((sum, pid) => sum + processSeconds(pid), 0) - own,
    tasks: value("interdict_tasks_total"),
    taskSeconds: value("interdict_task_seconds_total"),
    treeNodes: value("interdict_tree_nodes_total"),
    received: value("interdict_received_bytes_total"),
    sent: value("interdict_sent_bytes_total"),
  };
}

/** What changed from 30% of the run, by when its tasks have their full length, to 90%. */
async function steadyState(watched: Watched, timeLimit: number) {
  const started = performance.now();
  const until = (share: number) => watched.after(Math.max(0, share * timeLimit - (performance.now() - started) / 1000));
  if (!(await until(0.3))) return undefined;
  const pid = Number((await clusterStatus({ nats: watched.cluster.url })).runs[0].pid);
  const first = await totals(watched, pid);
  if (!(await until(0.9))) return undefined;
  const last = await totals(watched, pid).catch(() => undefined);
  return last && ((field: keyof typeof first) => last[field] - first[field]);
}

export const traffic: Suite = {
  name: "traffic",
  summary:
    "Long dense runs over NATS: a task's seconds and kB, then tree nodes, kB and the coordinator's CPU time for each " +
    "CPU second of work. At `saturation` workers the coordinator's thread would be busy all the time.",
  rows() {
    if (!existsSync("/proc/self/schedstat")) throw new Unavailable("It needs Linux's CPU time for each thread");
    const instances = ["brock200_1 k=40", "sanr200_0.9 k=40"].map(denseInstance);
    return [false, true].flatMap((named) =>
      instances.map((instance) => ({
        name: `${instance.name} ${named ? "named" : "plain"}`,
        async run(_, { timeLimit = SECONDS }) {
          const [verdict, change] = await watchSolve(instance, { timeLimit, named }, (watched) =>
            steadyState(watched, timeLimit),
          );
          if (!change) return { ...verdict, missed: ["the run ended before it was measured"] };
          const [tasks, work] = [change("tasks"), change("work")];
          const cells = {
            "task s": (change("taskSeconds") / tasks).toFixed(2),
            "task CPU s": (work / tasks).toFixed(2),
            "kB out": (change("sent") / tasks / 1000).toFixed(1),
            "kB in": (change("received") / tasks / 1000).toFixed(1),
            "nodes/CPU s": Math.round(change("treeNodes") / work),
            "kB/CPU s": Math.round((change("sent") + change("received")) / work / 1000),
            "coordinator ms/CPU s": ((1000 * change("own")) / work).toFixed(1),
            saturation: Math.round(work / change("own")),
          };
          return { ...verdict, cells };
        },
      })),
    );
  },
};

/** The part of a process's time that each role's tasks took, and that no task did. */
function sharesOf({ stats }: Answer, seconds: number): Record<string, string> {
  const percent = (part: number) => `${Math.round((100 * part) / seconds)}%`;
  const timeOf = (role?: string) =>
    stats.workers.reduce((sum, worker) => sum + ((role ?? worker.role) === worker.role ? worker.seconds : 0), 0);
  return {
    ...Object.fromEntries(ROLES.map((role) => [role, percent(timeOf(role))])),
    other: percent(seconds - timeOf()),
  };
}

export const shares: Suite = {
  name: "shares",
  summary: "Whole solves on one thread: where the time goes. `other` is starting, reading and coordinating.",
  rows: () =>
    [
      ...["brock200_4 k=20", "brock200_1 k=20"].map(denseInstance),
      ...instancesIn("networks", "dimacs10").filter(
        ({ edges, vertices, budget }) => edges >= LEAST_EDGES && budget === Math.ceil(vertices / 20),
      ),
    ].map((instance) => ({
      name: instance.name,
      async run(_, { timeLimit = 4 * SECONDS }) {
        const answers: Answer[] = [];
        const keep = (answer: Answer): string[] => {
          answers.push(answer);
          return [];
        };
        const verdict = await solveRow(instance, { timeLimit, flags: ["--workers", "1"], missed: keep });
        const { seconds } = verdict.cells;
        return { ...verdict, cells: { seconds, ...(answers[0] && sharesOf(answers[0], Number(seconds))) } };
      },
    })),
};
