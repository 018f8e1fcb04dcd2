import type { Graph } from "../../core/graph/graph.js";
import { type Item, type Terms, termsOf } from "../../core/problems/terms.js";
import { counted, grouped, printable, printableJson } from "../../core/wording.js";
import { toCsv } from "../../io/report/csv.js";
import type { BlockResult, CliqueResult, CurveResult, EvaluateResult, Result, SolveResult } from "../../io/results.js";

/** A longer list would bury the answer. */
const MOST_LABELS = 200;
const WIDTH = 100;

export const ENDINGS = {
  optimal: "The run ended",
  "time-limit": "The time limit was reached",
  interrupted: "The run was interrupted",
};

export function graphLine({ source, vertices, edges }: Graph): string {
  return `${source.name}: ${counted(vertices, "vertex", "vertices")}, ${counted(edges, "edge")}`;
}

/** A label, and the name that the file gives it, in a form that cannot be taken for two. */
export function shown(label: Item, graph: Graph): string {
  if (typeof label !== "string") return label.map((end) => shown(end, graph)).join(" – ");
  const plain = (text: string): string => printable(/[,"()–]|^\s|\s$|^$/.test(text) ? JSON.stringify(text) : text);
  const name = graph.names?.get(label);
  return name && name !== label ? `${plain(label)} (${plain(name)})` : plain(label);
}

export function labelLines(labels: readonly Item[], graph: Graph): string[] {
  const lines: string[] = [];
  for (const [i, label] of labels.slice(0, MOST_LABELS).entries()) {
    const item = `${shown(label, graph)}${i < labels.length - 1 ? "," : ""}`;
    if (i === 0 || lines[lines.length - 1].length + item.length >= WIDTH) lines.push(`  ${item}`);
    else lines[lines.length - 1] += ` ${item}`;
  }
  if (labels.length > MOST_LABELS) lines.push(`  and ${grouped(labels.length - MOST_LABELS)} more; --json lists all.`);
  return lines;
}

export function page(
  graph: Graph,
  { cliqueNumber, stats, filters, problem }: Result<string>,
  lines: readonly string[],
): string {
  const largest = `${termsOf(problem).largest} clique ${cliqueNumber ?? "not known yet"}`;
  const effort = `${stats.seconds.toFixed(2)} s, ${counted(stats.cuts, "cut")}, ${counted(stats.treeNodes, "tree node")}`;
  const filtered = filters ? [`Read with ${filters.join(" ")}`] : [];
  return [
    `${graphLine(graph)}, ${largest}`,
    ...filtered,
    ...lines,
    `${effort}${stats.resumed ? ", resumed" : ""}`,
    "",
  ].join("\n");
}

function removalLines(policy: readonly Item[], level: number, graph: Graph, terms: Terms): string[] {
  const removal = `Removing ${terms.count(policy.length)}`;
  return [
    `${removal} leaves no clique ${terms.larger} than ${level}${policy.length > 0 ? ":" : "."}`,
    ...labelLines(policy, graph),
  ];
}

function paperLines({ lmin, lmax, reducedVertices }: Result["stats"]): string[] {
  if (reducedVertices === undefined || lmax === null) return [];
  return [`First bounds ${lmin} and ${lmax}; the reduction removed ${counted(reducedVertices, "vertex", "vertices")}.`];
}

export function solveLines(result: SolveResult<Item>, graph: Graph): string[] {
  const { status, budget, cost, lowerBound, upperBound, policy } = result;
  const verdict =
    status === "optimal"
      ? "This is optimal: no policy within the budget does better."
      : `${ENDINGS[status]}. The optimum lies between ${lowerBound} and ${upperBound}.`;
  return [
    ...removalLines(policy, upperBound, graph, termsOf(result.problem)),
    `The policy uses ${grouped(cost)} of the budget of ${grouped(budget)}.`,
    verdict,
    ...paperLines(result.stats),
  ];
}

export function solveSummary(result: SolveResult<Item>, graph: Graph): string {
  const others =
    result.policy.length > 0
      ? ["Other policies may do as well. `interdict explain` shows which removals are essential."]
      : [];
  return page(graph, result, [...solveLines(result, graph), ...others]);
}

export function evaluateSummary(result: EvaluateResult<Item>, graph: Graph): string {
  const { status, policy, cost, cliqueLeft, clique } = result;
  const terms = termsOf(result.problem);
  const removal = `Removing ${terms.count(policy.length)}, at a cost of ${grouped(cost)},`;
  const effect =
    cliqueLeft === null
      ? `a clique of at least ${result.stats.lmin}. ${ENDINGS[status]}`
      : `a ${terms.largest} clique of ${cliqueLeft}`;
  const example = clique.length > 0 ? ["One such clique:", ...labelLines(clique, graph)] : [];
  return page(graph, result, [`${removal} leaves ${effect}.`, ...example]);
}

export function cliqueSummary(result: CliqueResult, graph: Graph): string {
  const { status, clique } = result;
  const title = status === "optimal" ? "A maximum clique" : `${ENDINGS[status]}. The largest clique found`;
  return page(graph, result, [
    `${title} has ${counted(clique.length, "vertex", "vertices")}:`,
    ...labelLines(clique, graph),
  ]);
}

export function curveSummary(result: CurveResult<Item>, graph: Graph): string {
  const row = (...cells: (string | number)[]): string => cells.map((cell) => ` ${cell}`.padStart(12)).join("");
  const rows = result.points.map(({ budget, cost, lowerBound, upperBound, status }) =>
    row(budget, cost, status === "optimal" ? upperBound : `${lowerBound} to ${upperBound}`, status),
  );
  return page(graph, result, [row("budget", "used", "clique left", "status"), ...rows, "--json lists the policies."]);
}

export function curveCsv({ points }: CurveResult<Item>): string {
  const fields = ["budget", "status", "lowerBound", "upperBound", "cost"] as const;
  const rows = points.map((point) => [...fields.map((field) => point[field]), printableJson(point.policy)]);
  return toCsv([[...fields, "policy"], ...rows]);
}

export function blockSummary(result: BlockResult<Item>, graph: Graph): string {
  const { status, target, lowerBound, upperBound, policy, clique = [] } = result;
  if (status === "infeasible") {
    const verdict = `No policy reaches ${target}: ${termsOf(result.problem).blockade(clique.length)}:`;
    return page(graph, result, [verdict, ...labelLines(clique, graph)]);
  }
  if (upperBound === null) return page(graph, result, [`${ENDINGS[status]} before any policy was known.`]);
  return page(graph, result, [
    ...removalLines(policy, target, graph, termsOf(result.problem)),
    `The policy costs ${grouped(upperBound)}.`,
    status === "optimal"
      ? "This is optimal: no cheaper policy reaches the target."
      : `${ENDINGS[status]}. The least cost lies between ${grouped(lowerBound ?? 0)} and ${grouped(upperBound)}.`,
  ]);
}
