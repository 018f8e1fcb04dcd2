import { polygonContains, polygonHull } from "d3-polygon";

export type Point = [x: number, y: number];

/** Where a drawing's vertices are. */
export interface Layout {
  readonly places: Readonly<Record<number, Point>>;
  readonly width: number;
  readonly height: number;
  /** Of a vertex, and how far an outline reaches past its members. */
  readonly radius: number;
  readonly padding: number;
}

/** A removed vertex is drawn larger by this factor. */
export const REMOVED_SCALE = 1.35;

export function hullOf(clique: readonly number[], { places }: Layout): Point[] {
  const points = clique.flatMap((v) => (places[v] ? [places[v]] : []));
  return polygonHull(points) ?? points;
}

function distanceToSide([x, y]: Point, [ax, ay]: Point, [bx, by]: Point): number {
  const [dx, dy] = [bx - ax, by - ay];
  const along = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - ax - along * dx, y - ay - along * dy);
}

/** Whether no outline reaches a vertex that is not its member. */
export function isTruthful(cliques: readonly (readonly number[])[], layout: Layout): boolean {
  return cliques.every((clique) => {
    const hull = hullOf(clique, layout);
    const isReached = (point: Point): boolean =>
      polygonContains(hull, point) ||
      hull.some(
        (corner, i) => distanceToSide(point, corner, hull[(i + 1) % hull.length]) <= layout.padding + layout.radius,
      );
    return Object.entries(layout.places).every(([v, point]) => clique.includes(Number(v)) || !isReached(point));
  });
}
