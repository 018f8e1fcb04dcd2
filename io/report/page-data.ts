import { edgeBetween } from "../../core/graph/ordered.js";
import { type Item, termsOf } from "../../core/problems/terms.js";
import { grouped } from "../../core/wording.js";
import { type Answer, distinctPoints, type Findings, hasCosts, mainPolicy, titleOf } from "../findings.js";
import type { Member } from "../results.js";
import { chooseDrawn, drawingOf } from "./drawn-cliques.js";
import { percentage } from "./figures.js";
import { People } from "./people.js";
import { reasonsFor } from "./reasons.js";
import { statementOf } from "./statement.js";
import type { PageData, Removal, View } from "./view/data.js";

/** More would make a page that is too large to send. */
const MOST = { removedInView: 20_000, removed: 100_000 };

/** Each policy as a result of its own. */
function answersOf(result: Answer): Exclude<Answer, { points: unknown }>[] {
  if (!("points" in result)) return [result];
  const { points: _, ...common } = result;
  return distinctPoints(result).map((point) => ({ ...common, ...point }));
}

function levelOf(answer: Exclude<Answer, { points: unknown }>): number | undefined {
  return (
    ("cliqueLeft" in answer ? answer.cliqueLeft : "target" in answer ? answer.target : answer.upperBound) ?? undefined
  );
}

/** The edges of a policy that join two drawn vertices, by the places of their ends. */
function cutsAmong(
  { problem }: Findings,
  people: People,
  drawn: readonly number[][],
  policy: readonly number[],
): View["cuts"] {
  if (problem.kind !== "edges") return undefined;
  const [removed, vertices] = [new Set(policy), [...new Set(drawn.flat())]];
  const pairs = vertices.flatMap((u) =>
    vertices.filter((v) => u < v && removed.has(edgeBetween(problem.graph, u, v))).map((v) => [u, v]),
  );
  return pairs.map(([u, v]) => [people.ofVertex(u), people.ofVertex(v)]);
}

function viewsOf(findings: Findings, people: People, drawn: readonly number[][]): View[] {
  const { naming, problem, wholeCost } = findings;
  const answers = answersOf(findings.result);
  const total = answers.reduce((sum, { policy }) => sum + Math.min(MOST.removedInView, policy.length), 0);
  const links = (v: number): number => (problem.kind === "edges" ? 0 : problem.graph.degrees[v]);
  const removed = answers.map((answer) => {
    const policy = answer.policy.map((item) => naming.variableOf(item));
    const room = Math.ceil(Math.min(MOST.removedInView, policy.length) * Math.min(1, MOST.removed / total));
    return { policy, listed: policy.toSorted((u, v) => links(v) - links(u)).slice(0, room), level: levelOf(answer) };
  });
  return reasonsFor(problem, removed).map((reasons, i) => {
    const answer = answers[i];
    const budget = "budget" in answer ? answer.budget : 0;
    return {
      key: `${budget}`,
      choice: `${grouped(budget)} (${percentage(budget, wholeCost)})`,
      statement: statementOf({ ...findings, result: answer }),
      level: removed[i].level ?? answer.stats.lmin ?? 0,
      removals: reasons.map(
        ([v, large, ifKept, ...groups]): Removal => [
          people.ofVariable(v),
          large,
          ifKept,
          ...groups.map((group) => group.map(people.ofVertex)),
        ],
      ),
      size: answer.policy.length,
      cuts: cutsAmong(findings, people, drawn, removed[i].policy),
    };
  });
}

function remarksOn(
  members: readonly Member<Item>[],
  { naming }: Findings,
  { ofVariable }: People,
): Record<number, string> {
  const placeOf = (item: Item): number => ofVariable(naming.variableOf(item));
  const remarks: Record<number, string> = {};
  const standsIn = new Map<number, number>();
  for (const { label, essential, standIns } of members) {
    if (essential === true) remarks[placeOf(label)] = "Essential: every equally good policy removes this one.";
    if (essential === false) remarks[placeOf(label)] = "Replaceable: some equally good policy does without this one.";
    for (const place of standIns.map(placeOf)) standsIn.set(place, (standsIn.get(place) ?? 0) + 1);
  }
  const { one, many } = termsOf(naming.kind);
  for (const [place, count] of standsIn)
    remarks[place] =
      `Could stand in for ${count > 1 ? `any of ${grouped(count)} removed ${many}` : `1 removed ${one}`}.`;
  return remarks;
}

/** The cliques to draw from, the heaviest first. Those that no policy of the page had to break are left out, but for the first. */
function knownCliques({ graph, ordering, problem, result, cliques }: Findings): Uint32Array[] {
  const named =
    "clique" in result && result.clique
      ? [Uint32Array.from(result.clique, (label) => ordering.rank[graph.labels.indexOf(label)])]
      : [];
  if (result.status === "infeasible") return named;
  const lowest = Math.min(...answersOf(result).map((answer) => levelOf(answer) ?? 0));
  const all = [...named, ...cliques()].map((clique) => ({ clique, level: problem.levelOf(clique) }));
  return all
    .sort((a, b) => b.level - a.level)
    .filter(({ level }, i) => level > 0 && (i === 0 || level >= lowest))
    .map(({ clique }) => clique);
}

export function pageDataOf(findings: Findings): PageData {
  const { graph, result, naming, problem } = findings;
  const people = new People(findings);
  const removed = new Set(problem.kind === "edges" ? [] : mainPolicy(result).map((item) => naming.variableOf(item)));
  const chosen = chooseDrawn(knownCliques(findings));
  const views = viewsOf(findings, people, chosen);
  const drawn = drawingOf(chosen, removed, people.ofVertex);
  const remarks = remarksOn("members" in result ? result.members : [], findings, people);
  people.addOthers();
  return {
    title: titleOf(graph),
    problem: result.problem,
    people: people.list,
    weights: problem.weights && people.weights,
    bystanders: people.bystanders,
    variables: problem.costs.length,
    hasCosts: hasCosts(findings),
    attributes: problem.kind === "edges" ? ["source", "target"] : [...(graph.attributes?.keys() ?? [])],
    views,
    remarks,
    drawn,
  };
}
