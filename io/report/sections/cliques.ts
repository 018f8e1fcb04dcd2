import { counted, grouped } from "../../../core/wording.js";
import { responsive } from "../chart.js";
import { drawCliques, type Fate, letterOf, type Scene, symbol } from "../drawing.js";
import { vertices } from "../figures.js";
import { type Findings, mainPolicy, nameOf } from "../findings.js";
import { type KnownCliques, MOST_DRAWN_VERTICES } from "../known-cliques.js";
import { type Markup, markup } from "../markup.js";
import { labelAndName, NARROW, section, WIDE } from "./parts.js";

const SIZES = { wide: { width: WIDE, height: 500 }, narrow: { width: NARROW, height: 560 } };
const FATES: Record<Fate, string> = { removed: "Removed", kept: "Kept", protected: "Protected" };

function fatesIn(clique: Uint32Array, { fateOf }: Scene): [Fate, number[]][] {
  return (Object.keys(FATES) as Fate[])
    .map((fate): [Fate, number[]] => [fate, [...clique].filter((v) => fateOf(v) === fate).sort((u, v) => u - v)])
    .filter(([, members]) => members.length > 0);
}

function legend(scene: Scene): Markup {
  const present = new Set(scene.cliques.flatMap((clique) => [...clique].map(scene.fateOf)));
  const items = (Object.keys(FATES) as Fate[])
    .filter((fate) => present.has(fate))
    .map(
      (fate) =>
        markup`<li><svg class="vertex ${fate}" viewBox="-9 -9 18 18" aria-hidden="true">${symbol(fate, 6)}</svg>${FATES[fate]}</li>`,
    );
  return markup`<ul class="legend">${items}</ul>`;
}

/** The drawing in words, for a reader who cannot see it or wants every name. */
function roster({ graph }: Findings, scene: Scene): Markup {
  const items = scene.cliques.map((clique, i) => {
    const left = clique.filter((v) => scene.fateOf(v) !== "removed").length;
    const lists = fatesIn(clique, scene).map(([fate, members]) => {
      const names = members.map((v) => markup`<li>${labelAndName(graph, v)}</li>`);
      return markup`<dt>${FATES[fate]}</dt><dd><ul class="names">${names}</ul></dd>`;
    });
    const summary = markup`<b class="tag">${letterOf(i)}</b> ${vertices(clique.length)}, ${grouped(left)} left`;
    return markup`<details class="c${i}"><summary>${summary}</summary><dl>${lists}</dl></details>`;
  });
  return markup`<div class="roster">${items}</div>`;
}

function figure(findings: Findings, scene: Scene): Markup {
  const [{ length }] = scene.cliques;
  const description = `A drawing of ${counted(scene.cliques.length, "clique")}. The list that follows names the vertices.`;
  const sample = `The drawing shows ${MOST_DRAWN_VERTICES} of the clique's ${grouped(length)} vertices.`;
  return markup`${legend(scene)}
    <div class="drawing">${responsive(description, SIZES, (size) => drawCliques(scene, size))}</div>
    ${length > MOST_DRAWN_VERTICES && markup`<p class="note">${sample}</p>`}
    ${roster(findings, scene)}`;
}

export function cliquesSection(findings: Findings, known: KnownCliques): Markup {
  const { result, graph, costOf } = findings;
  const vertexOf = (label: string): number => graph.labels.indexOf(label);
  const removed = new Set(mainPolicy(result).map(vertexOf));
  const obstacle = "clique" in result && result.clique ? Uint32Array.from(result.clique, vertexOf) : undefined;
  const scene: Scene = {
    cliques: obstacle ? [obstacle] : known.largest(),
    fateOf: (v) => (removed.has(v) ? "removed" : costOf(v) === Infinity ? "protected" : "kept"),
    nameOf: (v) => nameOf(graph, v),
  };
  if (obstacle) {
    const lead = "These vertices are all linked to one another, and none of them may be removed.";
    return section("cliques", "The protected clique", lead, figure(findings, scene));
  }
  const heading = "The largest cliques";
  if (known.count === 0) return section("cliques", heading, "The run ended before it had found a clique.");
  const which =
    scene.cliques.length === known.count
      ? `The drawing has every clique that the run kept`
      : `The drawing has the largest of the ${grouped(known.count)} cliques that the run kept, but not those that mostly repeat or cross the others`;
  const policy = "points" in result ? `, and marks the policy of the largest budget.` : ".";
  const lead = `A clique is a group in which every pair is linked. ${which}${policy}`;
  return section("cliques", heading, lead, figure(findings, scene));
}
