import { counted, grouped, printable } from "../../core/wording.js";
import type { CampaignSummary, ClusterStatus, NodeSummary, RunSummary } from "../operations.js";
import { describeTree } from "./activity-line.js";

type Cell = string | number | null | undefined;

const WIDTH = 80;
const GAP = "  ";

/** Names and paths differ at both ends more than in the middle. */
function shortened(text: string, width: number): string {
  if (text.length <= width) return text;
  const head = (width - 1) >> 1;
  return `${text.slice(0, head)}…${text.slice(text.length - (width - 1 - head))}`;
}

/** The first `textColumns` columns are aligned to the left, and the widest of them give way if the line is too long. */
function table(heading: readonly string[], rows: readonly Cell[][], textColumns: number): string[] {
  const lines = [heading, ...rows.map((row) => row.map((cell) => printable(String(cell ?? "-"))))];
  const widths = heading.map((_, column) => lines.reduce((most, line) => Math.max(most, line[column].length), 0));
  for (let excess = widths.reduce((sum, width) => sum + GAP.length + width) - WIDTH; excess > 0; excess--) {
    widths[widths.indexOf(Math.max(...widths.slice(0, textColumns)))]--;
  }
  const pad = (text: string, column: number): string =>
    column < textColumns ? shortened(text, widths[column]).padEnd(widths[column]) : text.padStart(widths[column]);
  return lines.map((line) => line.map(pad).join(GAP).trimEnd());
}

/** Puts each row's further lines below it. */
function withDetails([heading, ...rows]: string[], details: readonly string[][]): string[] {
  const below = (row: number): string[] => details[row].map((line) => shortened(`${GAP}${printable(line)}`, WIDTH));
  return [heading, ...rows.flatMap((line, row) => [line, ...below(row)])];
}

function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(1)}s`;
  const [days, hours, minutes] = [seconds / 86_400, (seconds / 3600) % 24, (seconds / 60) % 60].map(Math.floor);
  if (days > 0) return `${days}d ${hours}h`;
  return hours > 0 ? `${hours}h ${minutes}m` : `${minutes}m ${Math.floor(seconds % 60)}s`;
}

function whereOf(file: string | undefined, { host, pid }: RunSummary | CampaignSummary): string[] {
  const parts = [file, host === undefined ? undefined : `on ${host}:${pid}`].filter(Boolean);
  return parts.length > 0 ? [parts.join(", ")] : [];
}

function treeOf({ nodesPerSecond, treeDone, state }: RunSummary): string[] {
  const isGrowing = state === "running" && nodesPerSecond !== undefined && treeDone !== undefined;
  return isGrowing ? [describeTree({ nodesPerSecond, treeDone })] : [];
}

function runLines(runs: readonly RunSummary[]): string[] {
  const rows = runs.map(({ name, state, budget, target, lowerBound, upperBound, seconds }) => {
    const asked = target === undefined ? budget : `target ${target}`;
    return [
      name ?? "(unnamed)",
      state,
      asked,
      lowerBound,
      upperBound,
      seconds === undefined ? undefined : duration(seconds),
    ];
  });
  const details = runs.map((run) => [...whereOf(run.graph, run), ...treeOf(run)]);
  return withDetails(table(["run", "state", "budget", "lower", "upper", "time"], rows, 2), details);
}

function campaignLines(campaigns: readonly CampaignSummary[], runs: readonly RunSummary[]): string[] {
  const rows = campaigns.map(({ name, state, done, pending, failed }) => [
    name ?? "(unnamed)",
    state,
    ...[done, pending, failed].map(grouped),
  ]);
  const inHand = (run: RunSummary): string[] => [
    `now ${run.graph}, ${run.target === undefined ? `budget ${run.budget}` : `target ${run.target}`}: ${run.lowerBound} to ${run.upperBound ?? "?"}`,
    ...treeOf(run).map((line) => GAP + line),
  ];
  const details = campaigns.map((campaign) => [
    ...whereOf(campaign.file, campaign),
    ...runs.filter((run) => run.campaign === campaign.id && run.state === "running").flatMap(inHand),
  ]);
  return withDetails(table(["campaign", "state", "done", "pending", "failed"], rows, 2), details);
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

/** The lines that show a cluster's status to a person. A campaign's rows are listed only if it was asked for by name. */
export function describeCluster(status: ClusterStatus): string[] {
  const { runs, campaigns, nodes } = status;
  const isNamed = status.result !== undefined;
  const listed = runs.filter((run) => isNamed || !campaigns.some(({ id }) => id === run.campaign));
  const nodeHeading = ["node", "role", "process", "workers", "busy", "tasks"];
  const blocks = [
    status.trouble?.match(/\S.{0,78}(?= |$)/g) ?? [],
    listed.length + campaigns.length > 0 ? [] : ["No runs."],
    campaigns.length > 0 ? campaignLines(campaigns, isNamed ? [] : runs) : [],
    listed.length > 0 ? runLines(listed) : [],
    table(["role", "nodes", "workers", "taken", "waiting"], roleRows(status), 1),
    advice(status),
    nodes.length > 0 ? table(nodeHeading, nodes.map(nodeRow), 3) : [],
  ];
  return blocks.flatMap((block) => (block.length > 0 ? ["", ...block] : [])).slice(1);
}
