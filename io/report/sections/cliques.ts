import type { Findings } from "../../findings.js";
import { type Markup, markup } from "../markup.js";
import type { PageData, View } from "../view/data.js";
import { figureOf } from "../view/figure.js";
import { section } from "./parts.js";

export function cliquesSection({ result }: Findings, data: PageData, view: View): Markup {
  const figure = markup`<div id="figure">${figureOf(data, view)}</div>`;
  if (result.status === "infeasible") {
    return section(
      "cliques",
      "The protected clique",
      "These vertices are all linked to one another, and none of them may be removed.",
      figure,
    );
  }
  const lead =
    "Each outline is a clique, and holds its members alone. These are some of the largest that the search met; there may be many more.";
  return section(
    "cliques",
    "Some of the largest groups",
    data.drawn ? lead : "The run ended before it had found a clique.",
    figure,
  );
}
