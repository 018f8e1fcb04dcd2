import { createHash } from "node:crypto";
import { grouped } from "../../core/wording.js";
import { duration } from "./figures.js";
import { type Answer, type Findings, titleOf } from "./findings.js";
import { KnownCliques } from "./known-cliques.js";
import { type Content, Markup, markup } from "./markup.js";
import { SCRIPT } from "./script.js";
import { boundsSection } from "./sections/bounds.js";
import { cliquesSection } from "./sections/cliques.js";
import { curveSection } from "./sections/curve.js";
import { isolated } from "./sections/parts.js";
import { policySection } from "./sections/policy.js";
import { runSection } from "./sections/run.js";
import { statementOf } from "./statement.js";
import { STYLE } from "./style.js";

const STATUS_NAMES: Record<Answer["status"], string> = {
  optimal: "Proven optimal",
  "time-limit": "Stopped at the time limit",
  interrupted: "Interrupted",
  infeasible: "Proven impossible",
};

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** The browser may run the page's own style and script, and may fetch nothing. The one image is an empty icon. */
const SECURITY_POLICY = new Markup(
  `default-src 'none'; style-src ${hashSource(STYLE)}; script-src ${hashSource(SCRIPT)}; img-src data:; base-uri 'none'; form-action 'none'`,
);

function header(findings: Findings): Markup {
  const { result, graph, seconds } = findings;
  const { headline, verdict, facts } = statementOf(findings);
  const before = ["Largest clique before", result.cliqueNumber === null ? "not known" : grouped(result.cliqueNumber)];
  const cards = [before, ...facts, ["Time", duration(seconds)]].map(
    ([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`,
  );
  return markup`<header>
    <p class="subject"><span>Clique interdiction in ${isolated(titleOf(graph))}</span>
    <span class="status ${result.status}">${STATUS_NAMES[result.status]}</span></p>
    <h1>${headline}</h1>
    <p class="verdict">${verdict}</p>
    <dl class="facts">${cards}</dl>
    </header>`;
}

function sections(findings: Findings): Content {
  const { result, graph } = findings;
  if (graph.vertices === 0) return runSection(findings);
  const known = new KnownCliques(findings.cliques(), graph.vertices);
  return [
    boundsSection(findings),
    "points" in result && curveSection({ ...findings, result }),
    cliquesSection(findings, known),
    policySection(findings, known),
    runSection(findings),
  ];
}

/** One HTML page that needs no other file. */
export function reportPage(findings: Findings): string {
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${SECURITY_POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Clique interdiction in ${titleOf(findings.graph)}</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(STYLE)}</style>
    </head>
    <body>
    ${header(findings)}
    <main>${sections(findings)}</main>
    <footer>Made by <code>interdict</code>, of the package clique-interdiction.</footer>
    <script>${new Markup(SCRIPT)}</script>
    </body>
    </html>
  `.source;
}
