import { type Item, termsOf } from "../../../core/problems/terms.js";
import { grouped } from "../../../core/wording.js";
import type { Findings } from "../../findings.js";
import { changesIn } from "../../findings.js";
import type { Baseline, ExplainResult, Member } from "../../results.js";
import { type Content, type Markup, markup } from "../markup.js";
import { personOf } from "../people.js";
import { nameList } from "../view/names.js";
import { section, table } from "./parts.js";

const MOST = { names: 200, members: 500, unfolded: 12, inCell: 12, policies: 100 };

const RULES: Record<Baseline["name"], string> = {
  degree: "Those with the most links (degree)",
  coreness: "Those deepest in the dense core (coreness)",
  betweenness: "Those on the most shortest paths (betweenness)",
};

function names(findings: Findings, items: readonly Item[], most: number): Markup {
  return nameList(
    items.slice(0, most).map((item) => personOf(findings, item)),
    items.length,
  );
}

function folded(summary: string, isOpen: boolean, content: Markup): Markup {
  return markup`<details${isOpen && " open"}><summary>${summary}</summary>${content}</details>`;
}

function standIns(findings: Findings, members: readonly Member<Item>[]): Content {
  const rows = members.slice(0, MOST.members).map(({ label, standIns, standInsComplete }) => {
    const none = standInsComplete ? "None alone: several must change together." : "Not decided.";
    return [names(findings, [label], 1), standIns.length > 0 ? names(findings, standIns, MOST.inCell) : none];
  });
  const summary = `${grouped(members.length)} can be replaced${members.length > rows.length ? `; here are the first ${rows.length}` : ""}`;
  return (
    rows.length > 0 &&
    folded(
      summary,
      rows.length <= MOST.unfolded,
      table("Stand-ins", ["Replaceable", "Who could stand in"], rows, "words"),
    )
  );
}

function alternatives(findings: Findings<ExplainResult<Item>>): Content {
  const { alternatives: all, alternativesComplete, policy, explained } = findings.result;
  if (all.length <= 1)
    return alternativesComplete && markup`<p>No other choice does as well, unless it only adds to this one.</p>`;
  const rows = all
    .slice(1, MOST.policies + 1)
    .map((other) => changesIn(other, policy).map((items) => names(findings, items, MOST.inCell)));
  const count = `${alternativesComplete ? "Exactly" : explained ? "More than" : "At least"} ${grouped(all.length)}`;
  return folded(
    `${count} choices do equally well`,
    false,
    table("Other choices", ["Remove these", "In place of these"], rows, "words"),
  );
}

export function essentialSection(findings: Findings<ExplainResult<Item>>): Content {
  const { members } = findings.result;
  if (members.length === 0) return undefined;
  const [sure, replaceable, open] = [true, false, null].map((state) =>
    members.filter(({ essential }) => essential === state),
  );
  const list = (heading: string, some: readonly Member<Item>[]): Content =>
    some.length > 0 &&
    markup`<div class="who"><b>${heading}</b> ${names(
      findings,
      some.map(({ label }) => label),
      MOST.names,
    )}</div>`;
  const nobody =
    sure.length + open.length === 0 &&
    markup`<p><strong>None is essential:</strong> for each of those removed, an equally good choice leaves them in.</p>`;
  const lead = `Several choices may be equally good. ${findings.result.problem === "edges" ? "An edge" : "Someone"} is essential if every one of them makes that removal.`;
  return section(
    "essential",
    "Who is essential",
    lead,
    nobody,
    list("Essential, proven:", sure),
    list("Not decided before the run ended:", open),
    standIns(findings, replaceable),
    alternatives(findings),
  );
}

export function rulesSection(findings: Findings<ExplainResult<Item>>): Markup {
  const { baselines, upperBound, status } = findings.result;
  const rows = baselines.map(({ name, sampled, policy, cliqueLeft }) => [
    folded(`${RULES[name]}${sampled ? ", estimated" : ""}`, false, names(findings, policy, MOST.names)),
    cliqueLeft === null ? "not decided" : grouped(cliqueLeft),
  ]);
  const own = [
    markup`<strong>This answer</strong>`,
    markup`<strong>${status !== "optimal" && "at most "}${grouped(upperBound)}</strong>`,
  ];
  const lead = "What the same budget would achieve if it went to the top of a usual ranking. Smaller is better.";
  return section(
    "rules",
    "Rules of thumb",
    lead,
    table(
      "Rules of thumb",
      ["Who is removed", `${termsOf(findings.result.problem).Largest} clique left`],
      [own, ...rows],
    ),
  );
}
