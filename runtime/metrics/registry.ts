import { Counter, collectDefaultMetrics, Gauge, Registry } from "prom-client";
import type { MonitoredRole } from "./endpoint.js";
import { type Readings, type RoleReading, type RunReading, troubleOf } from "./readings.js";

/** One value, or one for each value of the metric's label. */
type Values = number | boolean | undefined | (readonly [label: string, value: number | undefined])[];

interface Definition {
  /** A name that ends in `_total` is a counter's. */
  readonly name: string;
  readonly help: string;
  readonly label?: string;
  read(readings: Partial<Readings>): Values;
}

function define<Kind extends keyof Readings>(kind: Kind) {
  return (name: string, help: string, read: (reading: Readings[Kind]) => Values, label?: string): Definition => ({
    name,
    help,
    label,
    read: ({ [kind]: reading }) => reading && read(reading as Readings[Kind]),
  });
}

const [ofNode, ofRun, ofCampaign] = [define("node"), define("run"), define("campaign")];

function byRole(name: string, help: string, field: Exclude<keyof RoleReading, "role">): Definition {
  return ofRun(name, help, ({ roles }) => roles.map((reading) => [reading.role, reading[field]]), "task_role");
}

function byGoal(name: string, help: string, field: "lower" | "upper"): Definition {
  return ofRun(name, help, ({ goals }: RunReading) => goals.map((goal) => [goal.goal, goal[field]]), "goal");
}

function countStatuses(statuses: readonly string[]): Values {
  return [...new Set(statuses)].map((status) => [status, statuses.filter((other) => other === status).length]);
}

const COMMON: Definition[] = [
  { name: "healthy", help: "1 while /healthz answers 200.", read: (readings) => troubleOf(readings) === undefined },
  { name: "nats_connected", help: "1 while NATS is reachable.", read: ({ node, run }) => (node ?? run)?.connected },
];

const OF_NODES: Definition[] = [
  ofNode("node_workers", "The node's threads.", ({ workers }) => workers),
  ofNode("node_busy_workers", "Its threads that have a task.", ({ busy }) => busy),
  ofNode("node_tasks_total", "Tasks done.", ({ tasks }) => tasks),
  ofNode("node_task_seconds_total", "Time spent on tasks.", ({ seconds }) => seconds),
];

const OF_COORDINATORS: Definition[] = [
  byGoal("lower_bound", "The proven lower bound.", "lower"),
  byGoal("upper_bound", "The incumbent's value.", "upper"),
  ofRun("cuts_total", "Distinct cuts that have entered the pool.", ({ cuts }) => cuts),
  ofRun("tree_nodes_total", "Checked nodes of branch and cut.", ({ treeNodes }) => treeNodes),
  ofRun("open_subtrees", "The size of the tree's frontier.", ({ openSubtrees }) => openSubtrees),
  ofRun("tree_nodes_per_second", "The tree's pace in the last half minute.", ({ tree }) => tree?.nodesPerSecond),
  ofRun("tree_done_ratio", "A rough estimate of the share of the tree that is done.", ({ tree }) => tree?.treeDone),
  ofRun("proof_bytes", "What is stored of finished subtrees.", ({ proofBytes }) => proofBytes),
  byRole("workers", "Live workers that take the role's tasks.", "workers"),
  byRole("outstanding_tasks", "Tasks that wait for their report.", "outstanding"),
  byRole("tasks_total", "Tasks answered.", "tasks"),
  byRole("task_seconds_total", "Time that workers spent on them.", "seconds"),
  ofRun("reissued_tasks_total", "Tasks sent again, because they were late or answered falsely.", (run) => run.reissued),
  ofRun("dropped_reports_total", "Reports that were malformed or false.", ({ dropped }) => dropped),
  ofRun("sent_bytes_total", "The size of all tasks and replies.", ({ bytesSent }) => bytesSent),
  ofRun("received_bytes_total", "The size of all reports and queries.", ({ bytesReceived }) => bytesReceived),
  ofCampaign("campaign_rows", "The campaign's rows.", countStatuses, "status"),
];

/** Node's own metrics and the role's. A metric whose probe is absent has no value, which is not the same as 0. */
export function makeRegistry(role: MonitoredRole, latest: () => Partial<Readings>): Registry {
  const registry = new Registry();
  registry.setDefaultLabels({ role });
  collectDefaultMetrics({ register: registry });
  for (const { name, help, label, read } of [...COMMON, ...(role === "coordinator" ? OF_COORDINATORS : OF_NODES)]) {
    const collect = (): void => {
      const values = read(latest());
      metric.reset();
      if (!label) metric.remove();
      for (const [text, value] of Array.isArray(values) ? values : [["", values] as const]) {
        if (value !== undefined) metric.inc(label ? { [label]: text } : {}, Number(value));
      }
    };
    const settings = {
      name: `interdict_${name}`,
      help,
      labelNames: label ? [label] : [],
      registers: [registry],
      collect,
    };
    const metric = name.endsWith("_total") ? new Counter(settings) : new Gauge(settings);
  }
  return registry;
}
