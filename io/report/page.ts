import { createHash } from "node:crypto";
import { printableJson } from "../../core/wording.js";
import type { Findings } from "../findings.js";
import { withoutFolders } from "./figures.js";
import { SCRIPT } from "./generated/script.js";
import { type Content, Markup, markup } from "./markup.js";
import { pageDataOf } from "./page-data.js";
import { boundsSection } from "./sections/bounds.js";
import { cliquesSection } from "./sections/cliques.js";
import { curveSection } from "./sections/curve.js";
import { essentialSection, rulesSection } from "./sections/explanation.js";
import { peopleSection } from "./sections/people.js";
import { runSection } from "./sections/run.js";
import { STYLE } from "./style.js";
import { answerOf } from "./view/answer.js";
import type { PageData, View } from "./view/data.js";
import { isolated } from "./view/names.js";

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** The browser may run the page's own style and script, and may fetch nothing. The one image is an empty icon. */
const SECURITY_POLICY = new Markup(
  `default-src 'none'; style-src ${hashSource(STYLE)}; script-src ${hashSource(SCRIPT)}; img-src data:; base-uri 'none'; form-action 'none'`,
);

function header({ result }: Findings, data: PageData, view: View): Markup {
  const options = data.views.map(({ key, choice }) => markup`<option value="${key}">${choice}</option>`);
  const budgets = markup`<label class="controls" hidden>Budget <select id="point" autocomplete="off">${options}</select></label>`;
  const filters = result.filters && markup`, read with <code>${result.filters.join(" ")}</code>`;
  return markup`<header>
    <p class="subject"><span>Clique interdiction in ${isolated(data.title)}${filters}</span>${data.views.length > 1 && budgets}</p>
    <div id="answer" aria-live="polite">${answerOf(data, view)}</div>
    ${result.warnings.map((warning) => markup`<p class="warning"><b>Warning:</b> ${withoutFolders(warning)}</p>`)}
    </header>`;
}

function sections(findings: Findings, data: PageData, view: View): Content {
  const { result, graph } = findings;
  if (graph.vertices === 0) return runSection(findings);
  return [
    "members" in result && [essentialSection({ ...findings, result }), rulesSection({ ...findings, result })],
    "points" in result && curveSection({ ...findings, result }),
    peopleSection(data, view),
    cliquesSection(findings, data, view),
    runSection(findings),
    boundsSection(findings),
  ];
}

/** With no "<" in it, nothing in a label can end its element. */
function embedded(data: PageData): Markup {
  return new Markup(printableJson(data).replaceAll("<", "\\u003c"));
}

/** One HTML page that needs no other file. */
export function reportPage(findings: Findings): string {
  const data = pageDataOf(findings);
  const view = data.views[data.views.length - 1];
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${SECURITY_POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Clique interdiction in ${data.title}</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(STYLE)}</style>
    </head>
    <body>
    ${header(findings, data, view)}
    <main>${sections(findings, data, view)}</main>
    <footer>Made by <code>interdict</code>, of the package clique-interdiction.</footer>
    <script id="data" type="application/json">${embedded(data)}</script>
    <script>${new Markup(SCRIPT)}</script>
    </body>
    </html>
  `.source;
}
