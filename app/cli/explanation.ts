import type { Graph } from "../../core/graph/graph.js";
import { type Item, type Terms, termsOf } from "../../core/problems/terms.js";
import { grouped } from "../../core/wording.js";
import { changesIn } from "../../io/findings.js";
import type { Baseline, ExplainResult, Member } from "../../io/results.js";
import { labelLines, page, shown, solveLines } from "./summary.js";

const MOST = { members: 40, standIns: 6, policies: 10, changes: 6 };

function listed(labels: readonly Item[], most: number, graph: Graph): string {
  const more = labels.length > most ? ` and ${grouped(labels.length - most)} more` : "";
  return (
    labels
      .slice(0, most)
      .map((label) => shown(label, graph))
      .join(", ") + more
  );
}

function someOf(lines: readonly string[], most: number): string[] {
  return lines.length > most
    ? [...lines.slice(0, most), `  and ${grouped(lines.length - most)} more; --json lists all.`]
    : [...lines];
}

function standInLine({ label, standIns, standInsComplete }: Member<Item>, graph: Graph): string {
  const none = standInsComplete ? "none alone; several must change together" : "not decided";
  const found = `${listed(standIns, MOST.standIns, graph)}${standInsComplete ? "" : ", and perhaps others"}`;
  return `  ${shown(label, graph)}: ${standIns.length > 0 ? found : none}`;
}

function memberLines({ members }: ExplainResult<Item>, graph: Graph): string[] {
  const those = (essential: boolean | null): Member<Item>[] =>
    members.filter((member) => member.essential === essential);
  const labels = (essential: boolean | null): string[] =>
    labelLines(
      those(essential).map(({ label }) => label),
      graph,
    );
  const [sure, replaceable, open] = [true, false, null].map((essential) => those(essential).length > 0);
  return [
    ...(sure ? ["Essential, proven: every optimal policy removes these.", ...labels(true)] : []),
    ...(sure || open ? [] : ["None is essential: each is left out by some optimal policy."]),
    ...(replaceable ? ["Replaceable, and what could stand in for each:"] : []),
    ...someOf(
      those(false).map((member) => standInLine(member, graph)),
      MOST.members,
    ),
    ...(open ? ["Undecided: the run ended before it was known whether these are essential.", ...labels(null)] : []),
  ];
}

function alternativeLines(
  { alternatives, alternativesComplete, policy, explained, problem }: ExplainResult<Item>,
  graph: Graph,
): string[] {
  if (alternatives.length <= 1) {
    if (alternativesComplete) return [`This is the only optimal policy with no needless ${termsOf(problem).one}.`];
    return [explained ? "There are other optimal policies." : "Undecided: whether there are other optimal policies."];
  }
  const changes = alternatives.slice(1).map((other) => {
    const [added, dropped] = changesIn(other, policy);
    return `  ${listed(added, MOST.changes, graph)} in place of ${listed(dropped, MOST.changes, graph)}`;
  });
  const count = grouped(alternatives.length);
  const total = alternativesComplete ? `exactly ${count}` : `${explained ? "more than" : "at least"} ${count}`;
  return [
    `There are ${total} optimal policies with no needless ${termsOf(problem).one}. Besides this one:`,
    ...someOf(changes, MOST.policies),
  ];
}

function baselineLine({ name, policy, cliqueLeft, sampled }: Baseline<Item>, terms: Terms): string {
  const effect = cliqueLeft === null ? "undecided" : `${terms.count(policy.length)}, leaving a clique of ${cliqueLeft}`;
  return `  ${name}${sampled ? " (sampled)" : ""}: ${effect}`;
}

export function explainSummary(result: ExplainResult<Item>, graph: Graph): string {
  const own = result.policy.length > 0 ? [memberLines(result, graph), alternativeLines(result, graph)] : [];
  const rules = [
    "With the same budget, removing the top by",
    ...result.baselines.map((each) => baselineLine(each, termsOf(result.problem))),
  ];
  return page(
    graph,
    result,
    [solveLines(result, graph), ...own, rules].flatMap((lines) => [...lines, ""]),
  );
}
