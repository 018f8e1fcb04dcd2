import { counted, grouped } from "../../core/wording.js";
import { type Answer, degreeOf, distinctPoints, type Findings, hasCosts, mainPolicy, titleOf } from "../findings.js";
import type { Member } from "../results.js";
import { chooseDrawn } from "./drawn-cliques.js";
import { percentage } from "./figures.js";
import { reasonsFor } from "./reasons.js";
import { statementOf } from "./statement.js";
import type { PageData, Person, Removal, View } from "./view/data.js";

/** More would make a page that is too large to send. */
const MOST = { removedInView: 20_000, removed: 100_000, keptBytes: 2e6 };

/** The people of a page, in the order in which they are asked for. */
class People {
  readonly list: Person[] = [];
  private readonly places = new Map<number, number>();

  constructor(private readonly findings: Findings) {}

  readonly placeOf = (v: number): number => {
    if (!this.places.has(v)) this.places.set(v, this.list.push(this.describe(v)) - 1);
    return this.places.get(v) as number;
  };

  /** Adds those that nothing has asked for, from the graph's densest part outwards, while there is room. */
  addOthers(): void {
    const { original } = this.findings.ordering;
    for (let at = 0, bytes = 0; at < original.length && bytes < MOST.keptBytes; at++) {
      if (!this.places.has(original[at])) bytes += JSON.stringify(this.list[this.placeOf(original[at])]).length;
    }
  }

  private describe(v: number): Person {
    const { graph, costOf } = this.findings;
    const [label, degree, cost] = [
      graph.labels.get(v),
      degreeOf(this.findings, v),
      costOf(v) < Infinity ? costOf(v) : 0,
    ];
    const texts = [graph.names, ...(graph.attributes?.values() ?? [])].map((column) => column?.get(v) ?? "");
    if (texts.some(Boolean)) return [label, degree, cost, texts[0], ...texts.slice(1)];
    return cost === 1 ? [label, degree] : [label, degree, cost];
  }
}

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

function viewsOf(findings: Findings, { placeOf }: People): View[] {
  const { graph, ordering, wholeCost } = findings;
  const answers = answersOf(findings.result);
  const total = answers.reduce((sum, { policy }) => sum + Math.min(MOST.removedInView, policy.length), 0);
  const removed = answers.map((answer) => {
    const policy = answer.policy.map((label) => graph.labels.indexOf(label));
    const room = Math.ceil(Math.min(MOST.removedInView, policy.length) * Math.min(1, MOST.removed / total));
    const listed = policy.toSorted((u, v) => degreeOf(findings, v) - degreeOf(findings, u)).slice(0, room);
    return { policy, listed, level: levelOf(answer) };
  });
  return reasonsFor(ordering, removed).map((reasons, i) => {
    const answer = answers[i];
    const budget = "budget" in answer ? answer.budget : 0;
    return {
      key: `${budget}`,
      choice: `${grouped(budget)} (${percentage(budget, wholeCost)})`,
      statement: statementOf({ ...findings, result: answer }),
      level: removed[i].level ?? ("clique" in answer ? (answer.clique?.length ?? 0) : 0),
      removals: reasons.map(
        ([v, large, ifKept, ...groups]): Removal => [
          placeOf(v),
          large,
          ifKept,
          ...groups.map((group) => group.map(placeOf)),
        ],
      ),
      size: answer.policy.length,
    };
  });
}

function remarksOn(members: readonly Member[], { graph }: Findings, { placeOf }: People): Record<number, string> {
  const remarks: Record<number, string> = {};
  const standsIn = new Map<string, number>();
  for (const { label, essential, standIns } of members) {
    const replaceable = `Replaceable: some equally good policy does without this one.`;
    if (essential !== null)
      remarks[placeOf(graph.labels.indexOf(label))] = essential
        ? "Essential: every equally good policy removes this one."
        : replaceable;
    for (const other of standIns) standsIn.set(other, (standsIn.get(other) ?? 0) + 1);
  }
  for (const [label, count] of standsIn)
    remarks[placeOf(graph.labels.indexOf(label))] =
      `Could stand in for ${count > 1 ? "any of " : ""}${counted(count, "removed vertex", "removed vertices")}.`;
  return remarks;
}

export function pageDataOf(findings: Findings): PageData {
  const { graph, result } = findings;
  const people = new People(findings);
  const verticesOf = (labels: readonly string[]): number[] => labels.map((label) => graph.labels.indexOf(label));
  const views = viewsOf(findings, people);
  const named = "clique" in result && result.clique ? [Uint32Array.from(verticesOf(result.clique))] : [];
  const known = result.status === "infeasible" ? named : [...named, ...findings.cliques()];
  const drawn = chooseDrawn(known, new Set(verticesOf(mainPolicy(result))), people.placeOf);
  const remarks = remarksOn("members" in result ? result.members : [], findings, people);
  people.addOthers();
  const attributes = [...(graph.attributes?.keys() ?? [])];
  return {
    title: titleOf(graph),
    people: people.list,
    vertices: graph.vertices,
    hasCosts: hasCosts(findings),
    attributes,
    views,
    remarks,
    drawn,
  };
}
