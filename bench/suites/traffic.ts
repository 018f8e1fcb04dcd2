import { existsSync, readdirSync, readFileSync } from "node:fs";
import { instanceNamed } from "../expected.js";
import { sum } from "../figures.js";
import { GRACE, succeed } from "../measure.js";
import { type Suite, Unavailable } from "../suite.js";
import { limitFor, missesOf, verdictOn } from "../trial.js";
import { scrape, type Watched, watchSolve } from "../watched.js";

const SECONDS = 60;

function threadSeconds(pid: number, thread: number | string): number {
  return Number(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8").split(" ")[0]) / 1e9;
}

function processSeconds(pid: number): number {
  return sum(readdirSync(`/proc/${pid}/task`).map((thread) => threadSeconds(pid, thread)));
}

/** Running totals. The coordinator's main thread is the one part that more workers cannot share. */
async function totals({ cluster, addresses }: Watched, coordinator: number) {
  const value = await scrape(addresses.coordinator);
  const pids = [coordinator, ...cluster.nodes.map(({ child }) => Number(child.pid))];
  const own = threadSeconds(coordinator, coordinator);
  return {
    own,
    work: sum(pids.map(processSeconds)) - own,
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
  const status = await succeed(["status", "--nats", watched.cluster.url, "--json"], GRACE);
  const { pid } = JSON.parse(status.stdout).runs[0];
  const first = await totals(watched, pid);
  if (!(await until(0.9))) return undefined;
  const last = await totals(watched, pid).catch(() => undefined);
  return last && ((field: keyof typeof first) => last[field] - first[field]);
}

export const traffic: Suite = {
  name: "traffic",
  about:
    "Long dense runs over NATS on loopback, with one node of each role, measured from 30% to 90% of the time limit. A " +
    "named run also saves checkpoints. The kB out and in are for one task. A CPU second is one of any thread of the " +
    "coordinator and the nodes, other than the coordinator's main thread. That thread takes _c_ seconds for each.",
  listsRows: true,
  rows() {
    if (!existsSync("/proc/self/schedstat")) throw new Unavailable("It needs Linux's CPU time for each thread");
    const instances = ["dimacs/brock200_1 k=40", "dimacs/sanr200_0.9 k=40"].map(instanceNamed);
    return [false, true].flatMap((named) =>
      instances.map((instance) => ({
        name: `${instance.name} ${named ? "named" : "plain"}`,
        async run(_, settings) {
          const timeLimit = limitFor(instance, settings, SECONDS);
          const [run, change] = await watchSolve(instance, { timeLimit, named }, (watched) =>
            steadyState(watched, timeLimit),
          );
          if (!change) return verdictOn([run], {}, ["the run ended before it was measured"]);
          const [tasks, work] = [change("tasks"), change("work")];
          const cells = {
            "limit s": timeLimit,
            "task s": (change("taskSeconds") / tasks).toFixed(2),
            "task CPU s": (work / tasks).toFixed(2),
            "kB out": (change("sent") / tasks / 1000).toFixed(1),
            "kB in": (change("received") / tasks / 1000).toFixed(1),
            "nodes/CPU s": Math.round(change("treeNodes") / work),
            "kB/CPU s": Math.round((change("sent") + change("received")) / work / 1000),
            c: (change("own") / work).toFixed(3),
          };
          return verdictOn([run], cells, missesOf(run, { proof: false }));
        },
      })),
    );
  },
};
