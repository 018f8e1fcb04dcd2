import { polygonContains } from "d3-polygon";
import { type Markup, markup, shortened } from "../markup.js";
import type { Fate } from "./data.js";
import { hullOf, type Layout, type Point, REMOVED_SCALE } from "./geometry.js";

/** More edges than this would be one grey blot, and more names a thicket. */
const MOST_EDGES = 320;
const MOST_NAMES = 50;
const LABEL = { characters: 18, characterWidth: 6.4, wideCharacterWidth: 12, height: 13 };

export interface Scene {
  readonly cliques: readonly (readonly number[])[];
  /** The edges that are removed, where edges are. */
  readonly cuts?: readonly (readonly [number, number])[];
  fateOf(v: number): Fate;
  nameOf(v: number): string;
}

type Box = readonly [left: number, top: number, right: number, bottom: number];

export function letterOf(index: number): string {
  return String.fromCharCode(65 + index);
}

/** A vertex at the origin. Shape tells the fates apart as well as colour does. */
export function symbol(fate: Fate, radius: number): Markup {
  const [r, arm, side] = [radius, 0.55 * radius, 2 * radius].map((length) => length.toFixed(1));
  if (fate === "kept") return markup`<circle r="${r}"/>`;
  if (fate === "protected") return markup`<rect x="-${r}" y="-${r}" width="${side}" height="${side}"/>`;
  return markup`<circle r="${(REMOVED_SCALE * radius).toFixed(1)}"/><path d="M-${arm} -${arm}L${arm} ${arm}M-${arm} ${arm}L${arm} -${arm}"/>`;
}

/** Hands out room for text, so that no two pieces overlap and none leaves the frame. */
class Lettering {
  constructor(
    private readonly frame: Layout,
    private readonly taken: Box[],
  ) {}

  /** The middle of the first free place for the text, at `gap` from one of the points. */
  place(text: string, points: readonly Point[], gap: number, suits = (_: Point): boolean => true): Point | undefined {
    const widthOf = (character: string): number =>
      character > "\u2e7f" ? LABEL.wideCharacterWidth : LABEL.characterWidth;
    const [w, h] = [[...text].reduce((sum, character) => sum + widthOf(character), 2) / 2, LABEL.height / 2];
    const around = ([x, y]: Point): Point[] => [
      [x, y - gap - h],
      [x, y + gap + h],
      [x + gap + w, y],
      [x - gap - w, y],
    ];
    for (const [x, y] of points.flatMap(around).filter(suits)) {
      const box: Box = [x - w, y - h, x + w, y + h];
      if (!this.isFree(box)) continue;
      this.taken.push(box);
      return [Math.round(x), Math.round(y)];
    }
    return undefined;
  }

  private isFree([left, top, right, bottom]: Box): boolean {
    if (left < 0 || top < 0 || right > this.frame.width || bottom > this.frame.height) return false;
    return this.taken.every((other) => other[0] >= right || other[2] <= left || other[1] >= bottom || other[3] <= top);
  }
}

function edgePaths(cliques: readonly number[][], { fateOf }: Scene, at: (v: number) => Point): Markup[] {
  if (cliques.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0) > MOST_EDGES) return [];
  const edges = { lost: new Set<string>(), left: new Set<string>() };
  for (const clique of cliques) {
    for (const u of clique) {
      for (const v of clique.filter((other) => other > u)) {
        edges[fateOf(u) === "removed" || fateOf(v) === "removed" ? "lost" : "left"].add(`M${at(u)}L${at(v)}`);
      }
    }
  }
  return Object.entries(edges).map(([kind, lines]) => markup`<path class="edges ${kind}" d="${[...lines]}"/>`);
}

/** The cliques as outlines round their vertices. There must be at least one. */
export function drawCliques(scene: Scene, frame: Layout): Markup {
  const { fateOf, nameOf } = scene;
  const { height, radius, padding } = frame;
  const places = new Map(Object.entries(frame.places).map(([v, point]) => [Number(v), point]));
  const cliques = scene.cliques.map((clique) => clique.filter((v) => places.has(v)));
  const at = (v: number): Point => frame.places[v];
  const dots = [...places.values()].map(([x, y]): Box => [x - radius, y - radius, x + radius, y + radius]);
  const lettering = new Lettering(frame, dots);

  const hulls = cliques.map((clique) => hullOf(clique, frame));
  const outlines = hulls.map(
    (hull, i) => markup`<path class="outline c${i}" stroke-width="${2 * padding}" d="M${hull.join("L")}Z"/>`,
  );
  const letters = cliques.map((clique, i) => {
    const own = clique.filter((v) => cliques.every((other) => other === clique || !other.includes(v)));
    const remoteness = ([x, y]: Point): number => Math.hypot(x - frame.width / 2, y - height / 2);
    const points = (own.length > 0 ? own : clique).map(at).sort((a, b) => remoteness(b) - remoteness(a));
    const isClear = (point: Point): boolean =>
      hulls.every((hull) => !polygonContains(hull, point)) && remoteness(point) > remoteness(points[0]);
    const place = lettering.place("AA", points, padding + 1, isClear) ?? lettering.place("AA", points, padding + 1);
    return place && markup`<text class="letter c${i}" x="${place[0]}" y="${place[1]}">${letterOf(i)}</text>`;
  });
  const vertices = [...places].map(([v, point]) => {
    const memberships = cliques.flatMap((clique, i) => (clique.includes(v) ? [` c${i}`] : []));
    const title = markup`<title>${shortened(nameOf(v), 200)} (${fateOf(v)})</title>`;
    return markup`<g class="vertex ${fateOf(v)}${memberships}" transform="translate(${point.join()})">${title}${symbol(fateOf(v), radius)}</g>`;
  });
  const cuts = scene.cuts?.filter((ends) => ends.every((v) => places.has(v))).map(([u, v]) => `M${at(u)}L${at(v)}`);
  const cutPath = cuts?.length ? markup`<path class="edges cut" d="${cuts}"/>` : undefined;
  const removed = scene.cuts
    ? [...new Set(scene.cuts.flat())].filter((v) => places.has(v))
    : [...places.keys()].filter((v) => fateOf(v) === "removed");
  const named = places.size <= MOST_NAMES ? new Set([...removed, ...places.keys()]) : removed;
  const names = (removed.length <= MOST_NAMES ? [...named] : []).map((v) => {
    const text = shortened(nameOf(v), LABEL.characters);
    const place = lettering.place(text, [at(v)], REMOVED_SCALE * radius + 1);
    return place && markup`<text class="name ${fateOf(v)}" x="${place[0]}" y="${place[1]}">${text}</text>`;
  });
  return markup`${outlines}${edgePaths(cliques, scene, at)}${cutPath}${vertices}${letters}${names}`;
}
