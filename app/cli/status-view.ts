import { counted, printable } from "../../core/wording.js";
import type { ClusterStatus, NodeSummary, RunSummary } from "../operations.js";

type Cell = string | number | null | undefined;

/** The first `textColumns` columns are aligned to the left, and the others to the right. */
function table(heading: readonly string[], rows: readonly Cell[][], textColumns: number): string[] {
  const lines = [heading, ...rows.map((row) => row.map((cell) => printable(String(cell ?? "-"))))];
  const widths = heading.map((_, column) => lines.reduce((most, line) => Math.max(most, line[column].length), 0));
  const pad = (text: string, column: number): string =>
    column < textColumns ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  return lines.map((line) => line.map(pad).join("  ").trimEnd());
}

function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(1)}s`;
  const [days, hours, minutes] = [seconds / 86_400, (seconds / 3600) % 24, (seconds / 60) % 60].map(Math.floor);
  if (days > 0) return `${days}d ${hours}h`;
  return hours > 0 ? `${hours}h ${minutes}m` : `${minutes}m ${Math.floor(seconds % 60)}s`;
}

function runRow({
  name,
  state,
  graph,
  host,
  pid,
  budget,
  target,
  lowerBound,
  upperBound,
  seconds,
}: RunSummary): Cell[] {
  const coordinator = host === undefined ? undefined : `${host}:${pid}`;
  const asked = target === undefined ? budget : `target ${target}`;
  const time = seconds === undefined ? undefined : duration(seconds);
  return [name ?? "(unnamed)", state, graph, coordinator, asked, lowerBound, upperBound, time];
}

function nodeRow({ id, role, host, pid, workers, busy, tasks }: NodeSummary): Cell[] {
  return [id, role, `${host}:${pid}`, workers, busy, tasks];
}

function roleRows({ nodes, queues }: ClusterStatus): Cell[][] {
  return queues.map(({ role, waiting, taken }) => {
    const own = nodes.filter((node) => node.role === role);
    return [role, own.length, own.reduce((sum, node) => sum + node.workers, 0), taken, waiting];
  });
}

function advice({ nodes, queues }: ClusterStatus): string[] {
  return queues
    .filter(({ role, waiting }) => waiting > 0 && !nodes.some((node) => node.role === role))
    .map(({ role, waiting }) => `No ${role} node is alive for ${counted(waiting, "task")}. Start "interdict ${role}".`);
}

/** The lines that show a cluster's status to a person. */
export function describeCluster(status: ClusterStatus): string[] {
  const { runs, nodes } = status;
  const runHeading = ["run", "state", "graph", "coordinator", "budget", "lower", "upper", "time"];
  const nodeHeading = ["node", "role", "process", "workers", "busy", "tasks"];
  const blocks = [
    runs.length > 0 ? table(runHeading, runs.map(runRow), 4) : ["No runs."],
    table(["role", "nodes", "workers", "taken", "waiting"], roleRows(status), 1),
    advice(status),
    nodes.length > 0 ? table(nodeHeading, nodes.map(nodeRow), 3) : [],
  ];
  return blocks.flatMap((block) => (block.length > 0 ? ["", ...block] : [])).slice(1);
}
