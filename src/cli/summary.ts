import { counted, grouped, printable } from "../graph/formats/wording.js";
import type { Graph } from "../graph/graph.js";
import type { CliqueResult, Result, SolveResult } from "../library/results.js";

/** A longer list would bury the answer. */
const MOST_LABELS = 200;
const WIDTH = 100;

const ENDINGS = { "time-limit": "The time limit was reached", interrupted: "The run was interrupted" };

export function graphLine({ source, vertices, edges }: Graph): string {
  return `${source.name}: ${counted(vertices, "vertex", "vertices")}, ${counted(edges, "edge")}`;
}

function labelLines(labels: readonly string[]): string[] {
  const lines: string[] = [];
  for (const [i, label] of labels.slice(0, MOST_LABELS).entries()) {
    const plain = printable(/[,"]|^\s|\s$|^$/.test(label) ? JSON.stringify(label) : label);
    const item = i < labels.length - 1 ? `${plain},` : plain;
    if (i === 0 || lines[lines.length - 1].length + item.length >= WIDTH) lines.push(`  ${item}`);
    else lines[lines.length - 1] += ` ${item}`;
  }
  if (labels.length > MOST_LABELS) lines.push(`  and ${grouped(labels.length - MOST_LABELS)} more; --json lists all.`);
  return lines;
}

function page(graph: Graph, { cliqueNumber, stats }: Result<string>, lines: readonly string[]): string {
  const largest = cliqueNumber === null ? "largest clique not known yet" : `largest clique ${cliqueNumber}`;
  const effort = `${stats.seconds.toFixed(2)} s, ${counted(stats.cuts, "cut")}, ${counted(stats.treeNodes, "tree node")}`;
  return [`${graphLine(graph)}, ${largest}`, ...lines, `${effort}${stats.resumed ? ", resumed" : ""}`, ""].join("\n");
}

export function solveSummary(result: SolveResult, graph: Graph): string {
  const { status, budget, cost, lowerBound, upperBound, policy } = result;
  const removal = `Removing ${counted(policy.length, "vertex", "vertices")}`;
  const verdict =
    status === "optimal"
      ? "This is optimal: no policy within the budget does better."
      : `${ENDINGS[status]}. The optimum lies between ${lowerBound} and ${upperBound}.`;
  return page(graph, result, [
    `${removal} leaves no clique larger than ${upperBound}${policy.length > 0 ? ":" : "."}`,
    ...labelLines(policy),
    `The policy uses ${grouped(cost)} of the budget of ${grouped(budget)}.`,
    verdict,
  ]);
}

export function cliqueSummary(result: CliqueResult, graph: Graph): string {
  const { status, clique } = result;
  const title = status === "optimal" ? "A maximum clique" : `${ENDINGS[status]}. The largest clique found`;
  return page(graph, result, [`${title} has ${counted(clique.length, "vertex", "vertices")}:`, ...labelLines(clique)]);
}
