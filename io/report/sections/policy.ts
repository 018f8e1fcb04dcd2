import { degree } from "../../../core/graph/adjacency.js";
import { counted, grouped } from "../../../core/wording.js";
import type { CurvePoint } from "../../results.js";
import { percentage, vertices } from "../figures.js";
import { distinctPoints, type Findings, hasCosts, mainPolicy } from "../findings.js";
import type { KnownCliques } from "../known-cliques.js";
import { type Content, type Markup, markup } from "../markup.js";
import { isolated, scrolling, section } from "./parts.js";

/** A longer table would make a page that is too large to send and too slow to sort. */
export const MOST_ROWS = 20_000;

interface Column {
  readonly heading: string;
  readonly kind: "text" | "number";
  /** The page sorts a cell by its `data-value`, or else by its text. */
  cell(v: number): Markup;
}

/** Stretches of a curve's points, each from its first index to its last. */
type Stretches = [first: number, last: number][];

/** Each removed vertex, and the policies that hold it. */
function removals({ graph }: Findings, policies: readonly (readonly string[])[]): Map<number, Stretches> {
  const byLabel = new Map<string, Stretches>();
  for (const [i, policy] of policies.entries()) {
    for (const label of policy) {
      const stretches = byLabel.get(label) ?? [];
      const latest = stretches.at(-1);
      if (latest?.[1] === i - 1) latest[1] = i;
      else stretches.push([i, i]);
      byLabel.set(label, stretches);
    }
  }
  return new Map([...byLabel].map(([label, stretches]) => [graph.labels.indexOf(label), stretches]));
}

function numeric(heading: string, value: (v: number) => number): Column {
  return { heading, kind: "number", cell: (v) => markup`<td>${grouped(value(v))}` };
}

// Cells and rows are left unclosed, as HTML allows, which saves a quarter of a long table's size.
function columnsOf(findings: Findings, known: KnownCliques, removed: readonly number[]): Column[] {
  const { graph, costOf } = findings;
  const text = (heading: string, tag: Markup, value: (v: number) => string): Column => ({
    heading,
    kind: "text",
    cell: (v) => markup`${tag}${isolated(value(v))}`,
  });
  const longest = removed.reduce((most, v) => Math.max(most, known.holding[v]), 1);
  const share = (v: number): Markup => {
    const count = known.holding[v];
    const bar = Math.ceil((100 * count) / longest);
    return markup`<td class="bar w${bar}" data-value="${count}">${percentage(count, known.count)}`;
  };
  return [
    text("Vertex", markup`<th scope="row">`, (v) => graph.labels.get(v)),
    ...(graph.names ? [text("Name", markup`<td class="text">`, (v) => graph.names?.get(v) ?? "")] : []),
    ...(hasCosts(findings) ? [numeric("Cost", costOf)] : []),
    numeric("Degree", (v) => degree(graph, v)),
    numeric("Cliques", (v) => known.holding[v]),
    { heading: "Share", kind: "number", cell: share },
  ];
}

function budgetsColumn(points: readonly CurvePoint[], removed: ReadonlyMap<number, Stretches>): Column {
  const words = (stretch: number[]): string => [...new Set(stretch)].map((i) => points[i].budget).join("–");
  const cell = (v: number): Markup => {
    const stretches = removed.get(v) ?? [];
    const text = stretches.map(words).join(", ");
    return markup`<td data-value="${stretches[0][0]}" data-points="${stretches.join(" ")}">${text}`;
  };
  return { heading: "Removed at budgets", kind: "number", cell };
}

/** They need the page's script, which uncovers them. */
function controls(points: readonly CurvePoint[]): Markup {
  const options = points.map(({ budget }, i) => markup`<option value="${i}">${grouped(budget)}</option>`);
  const choice = markup`<label>Budget <select id="point"><option value="">any</option>${options}</select></label>`;
  return markup`<div class="controls" hidden>
    <label>Find <input id="find" type="search" placeholder="a label or a name" autocomplete="off"></label>${points.length > 1 && choice}
    </div>`;
}

export function policySection(findings: Findings, known: KnownCliques): Content {
  const { result, graph } = findings;
  if (result.status === "infeasible") return undefined;
  const points = "points" in result ? distinctPoints(result) : [];
  const removed = removals(findings, points.length > 0 ? points.map(({ policy }) => policy) : [mainPolicy(result)]);
  const heading = points.length > 1 ? "The policies" : "The policy";
  if (removed.size === 0) {
    const unknown = "target" in result && result.upperBound === null;
    return section("policy", heading, unknown ? "No policy is known yet." : "No vertex is removed.");
  }

  const columns = columnsOf(findings, known, [...removed.keys()]);
  if (points.length > 1) columns.push(budgetsColumn(points, removed));
  const head = columns.map(({ heading, kind }) => {
    const order = heading === "Share" && markup` aria-sort="descending"`;
    return markup`<th scope="col" class="${kind}"${order}><button type="button">${heading}</button></th>`;
  });
  const rows = [...removed.keys()]
    .sort((u, v) => known.holding[v] - known.holding[u] || degree(graph, v) - degree(graph, u) || u - v)
    .slice(0, MOST_ROWS)
    .map((v) => markup`<tr>${columns.map(({ cell }) => cell(v))}\n`);
  const subject = `The ${vertices(removed.size)} ${points.length > 1 ? "that some budget removes" : "to remove"}.`;
  const meaning = `Degree counts a vertex's links. Cliques and share say how many of the ${counted(known.count, "known clique")} hold it; the graph may have more.`;
  const cut = `The table has the ${grouped(MOST_ROWS)} with the largest share. The JSON result lists all.`;
  return section(
    "policy",
    heading,
    [subject, " ", meaning, removed.size > MOST_ROWS && markup` <strong>${cut}</strong>`],
    controls(points),
    scrolling("Removed vertices", markup`<table><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table>`),
    markup`<p class="more"><span id="shown" role="status"></span> <button id="all" type="button" hidden>Show all</button></p>`,
  );
}
