import { termsOf } from "../../../core/problems/terms.js";
import { counted, grouped } from "../../../core/wording.js";
import { type Findings, hasCosts, titleOf } from "../../findings.js";
import { duration, vertices, withoutFolders } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { isolated } from "../view/names.js";
import { section } from "./parts.js";

export function runSection(findings: Findings): Markup {
  const { graph, result, seconds, wholeCost } = findings;
  const { cuts, treeNodes, resumed } = result.stats;
  const { notes, format } = graph.source;
  const spared = findings.problem.costs.filter((cost) => cost === Infinity).length;
  const terms = termsOf(result.problem);
  const effort = `${counted(cuts, "cut")}, ${counted(treeNodes, "tree node")}`;
  const entries: [string, Content][] = [
    ["Graph", markup`${isolated(titleOf(graph))}, read as ${format}`],
    ["Filters", result.filters && markup`<code>${result.filters.join(" ")}</code>`],
    ["Size", `${vertices(graph.vertices)}, ${counted(graph.edges, "edge")}`],
    ["Reading", notes.length > 0 && notes.map((note) => markup`<p>${withoutFolders(note)}</p>`)],
    ["Costs", hasCosts(findings) ? `${grouped(wholeCost)} in total` : `1 for each ${terms.one}`],
    ["Protected", spared > 0 && terms.count(spared)],
    ["Search", `${duration(seconds)}${resumed ? " over all resumptions" : ""}, ${effort}`],
    ["SHA-256", markup`<code>${graph.sha256}</code>`],
  ];
  const list = entries.map(([term, value]) => value && markup`<dt>${term}</dt><dd>${value}</dd>`);
  const lead = markup`To check that a file holds the same graph, compare the hash with that of <code>interdict info</code>.`;
  return section("run", "About this run", lead, markup`<dl class="about">${list}</dl>`);
}
