import { counted, grouped } from "../../../core/wording.js";
import { vertices } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { type Fate, fatesIn, nameOf, type PageData, type Person, type View } from "./data.js";
import { drawCliques, letterOf, type Scene, symbol } from "./drawing.js";
import { nameList } from "./names.js";

const FATES = Object.entries({ removed: "Removed", kept: "Kept", protected: "Protected" }) as [Fate, string][];

function legend({ cliques, fateOf, cuts }: Scene): Markup {
  if (cuts) return markup`<ul class="legend"><li><span class="stroke upper"></span>Removed edge</li></ul>`;
  const present = new Set(cliques.flat().map(fateOf));
  const items = FATES.filter(([fate]) => present.has(fate)).map(
    ([fate, word]) =>
      markup`<li><svg class="vertex ${fate}" viewBox="-9 -9 18 18" aria-hidden="true">${symbol(fate, 6)}</svg>${word}</li>`,
  );
  return markup`<ul class="legend">${items}</ul>`;
}

/** The drawing in words, for a reader who cannot see it or wants every name. */
function roster({ people, weights }: PageData, { cliques, fateOf, cuts }: Scene): Markup {
  const weightOf = (members: readonly number[]): string =>
    grouped(members.reduce((sum, v) => sum + (weights?.[v] ?? 1), 0));
  const items = cliques.map((clique, i) => {
    const lost = cuts
      ?.filter((ends) => ends.every((v) => clique.includes(v)))
      .map((ends): Person => [ends.map((v) => nameOf(people[v])).join(" – "), 0]);
    const left = `${weights ? `weight ${weightOf(clique)}, ` : ""}${weightOf(clique.filter((v) => fateOf(v) !== "removed"))} left`;
    const lists = FATES.map(([fate, word]) => {
      const members = clique.filter((v) => fateOf(v) === fate).map((v) => people[v]);
      return members.length > 0 && markup`<dt>${word}</dt><dd>${nameList(members)}</dd>`;
    });
    const summary = markup`<b class="tag">${letterOf(i)}</b> ${vertices(clique.length)}, ${lost ? `${counted(lost.length, "edge")} removed` : left}`;
    const edges = lost?.length ? markup`<dt>Removed edges</dt><dd>${nameList(lost)}</dd>` : undefined;
    return markup`<details class="c${i}"><summary>${summary}</summary><dl>${edges}${lists}</dl></details>`;
  });
  return markup`<div class="roster">${items}</div>`;
}

/** The drawn cliques, with what one policy makes of their vertices. */
export function figureOf(data: PageData, view: View): Content {
  const { drawn, people } = data;
  if (!drawn) return undefined;
  const scene = {
    cliques: drawn.cliques,
    cuts: view.cuts,
    fateOf: fatesIn(data, view),
    nameOf: (v: number) => nameOf(people[v]),
  };
  const description = `A drawing of ${counted(drawn.cliques.length, "clique")}. The list that follows names the vertices.`;
  const pictures = (["wide", "narrow"] as const).map((size) => {
    const { width, height } = drawn[size];
    return markup`<svg class="${size}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}">${drawCliques(scene, drawn[size])}</svg>`;
  });
  const [shown, { length }] = [Object.keys(drawn.wide.places).length, drawn.cliques[0]];
  const sample =
    length > shown &&
    markup`<p class="note">The drawing shows ${shown} of the clique's ${grouped(length)} vertices.</p>`;
  return markup`${legend(scene)}<div class="drawing">${pictures}</div>${sample}${roster(data, scene)}`;
}
