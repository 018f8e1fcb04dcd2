import { layOut } from "./layout.js";
import { NARROW, WIDE } from "./sections/parts.js";
import type { PageData } from "./view/data.js";
import { isTruthful } from "./view/geometry.js";

const MOST_CLIQUES = 8;
const MOST_VERTICES = 240;
/** The largest cliques of a real network are mostly near copies of one another. */
const LEAST_NEW_SHARE = 0.4;
/** Each takes up to two layouts. */
const MOST_TRIES = 16;
const FRAMES = { narrow: { width: NARROW, height: 560 }, wide: { width: WIDE, height: 500 } };

/** An even sample of a clique that is too large to draw, with the removed vertices in their proportion. */
function sampled(clique: readonly number[], removed: ReadonlySet<number>): readonly number[] {
  if (clique.length <= MOST_VERTICES) return clique;
  const byFate = clique.toSorted((u, v) => Number(removed.has(u)) - Number(removed.has(v)));
  return Array.from({ length: MOST_VERTICES }, (_, i) => byFate[Math.floor((i * clique.length) / MOST_VERTICES)]);
}

/** The first clique, and the next ones that differ enough from those before them and can be outlined truthfully. */
export function chooseDrawn(known: readonly Uint32Array[]): number[][] {
  const chosen: number[][] = [];
  const covered = new Set<number>();
  let tries = 0;
  for (const clique of known) {
    const fresh = clique.filter((v) => !covered.has(v)).length;
    if (fresh < LEAST_NEW_SHARE * clique.length) continue;
    if (chosen.length > 0) {
      if (covered.size + fresh > MOST_VERTICES || chosen.length === MOST_CLIQUES || tries++ === MOST_TRIES) break;
      const trial = [...chosen, [...clique]];
      if (!Object.values(FRAMES).every((frame) => isTruthful(trial, layOut(trial, frame)))) continue;
    }
    for (const v of clique) covered.add(v);
    chosen.push([...clique]);
  }
  return chosen;
}

export function drawingOf(
  chosen: readonly number[][],
  removed: ReadonlySet<number>,
  placeOf: (v: number) => number,
): PageData["drawn"] {
  if (chosen.length === 0) return undefined;
  const cliques = chosen.map((clique) => clique.map(placeOf));
  const shown = chosen.map((clique) => sampled(clique, removed).map(placeOf));
  return { cliques, wide: layOut(shown, FRAMES.wide), narrow: layOut(shown, FRAMES.narrow) };
}
