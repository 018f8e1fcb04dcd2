import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Size } from "./chart.js";
import type { Layout, Point } from "./view/geometry.js";

/** The distance between neighbouring vertices, before the drawing is scaled to its frame. */
const SPACING = 30;
const TICKS = 300;
const MARGIN = 34;
const MOST_SCALE = 2.4;

interface Body {
  x: number;
  y: number;
  vx: number;
  vy: number;
}

/** A clique's centre, which its members gather round and other vertices keep away from. */
interface Hub extends Body {
  readonly members: ReadonlySet<Body>;
  readonly radius: number;
}

/** Pushes vertices out of the outlines of cliques that they are no part of. It may not succeed. */
function keepOut(hubs: readonly Hub[], bodies: readonly Body[]): (alpha: number) => void {
  return (alpha) => {
    for (const hub of hubs) {
      for (const body of bodies) {
        const [dx, dy] = [body.x - hub.x, body.y - hub.y];
        const distance = Math.hypot(dx, dy) || 1;
        const push = (Math.sqrt(alpha) * (hub.radius + 1.3 * SPACING - distance)) / distance;
        if (push <= 0 || hub.members.has(body)) continue;
        body.vx += push * dx;
        body.vy += push * dy;
        hub.vx -= (push * dx) / hub.members.size;
        hub.vy -= (push * dy) / hub.members.size;
      }
    }
  };
}

function simulate(cliques: readonly (readonly number[])[], aspect: number): Map<number, Body> {
  const bodies = new Map<number, Body>();
  const hubs = cliques.map((clique, i): Hub => {
    const radius = 0.6 * SPACING * Math.sqrt(clique.length);
    // Each clique starts on an ellipse of the frame's shape, with its members on a spiral about it.
    const angle = (2 * Math.PI * i) / cliques.length + (aspect < 1 ? Math.PI / 2 : 0);
    const [x, y] = [2 * radius * aspect * Math.cos(angle), 2 * radius * Math.sin(angle)];
    const members = clique.map((v, j) => {
      const reach = radius * Math.sqrt((j + 0.5) / clique.length);
      const body = bodies.get(v) ?? {
        x: x + reach * Math.cos(2.4 * j),
        y: y + reach * Math.sin(2.4 * j),
        vx: 0,
        vy: 0,
      };
      bodies.set(v, body);
      return body;
    });
    return { x, y, vx: 0, vy: 0, radius, members: new Set(members) };
  });
  const links = hubs.flatMap((hub) => [...hub.members].map((target) => ({ source: hub, target })));
  const vertices = [...bodies.values()];
  forceSimulation<Body>([...hubs, ...vertices])
    .stop()
    .force(
      "members",
      forceLink<Body, (typeof links)[number]>(links)
        .distance(({ source }) => (source.members.size > 12 ? 0.4 : 0.9) * source.radius)
        .strength(0.35),
    )
    .force(
      "spread",
      forceManyBody()
        .strength(-25)
        .distanceMax(4 * SPACING),
    )
    .force("room", forceCollide<Body>((body) => ("members" in body ? 0 : SPACING / 2)).iterations(2))
    .force("strangers", keepOut(hubs, vertices))
    .force("x", forceX().strength(0.03 / aspect ** 2))
    .force("y", forceY().strength(0.03 * aspect ** 2))
    .tick(TICKS);
  return bodies;
}

/** Places the vertices of some cliques within a frame, whose height it may not fill. The same cliques, the same places. */
export function layOut(cliques: readonly (readonly number[])[], { width, height }: Size): Layout {
  const bodies = simulate(cliques, width / height);
  const [[left, across], [top, down]] = (["x", "y"] as const).map((axis) => {
    const values = [...bodies.values()].map((body) => body[axis]);
    return [Math.min(...values), Math.max(...values) - Math.min(...values)];
  });
  const scale = Math.min(MOST_SCALE, (width - 2 * MARGIN) / across, (height - 2 * MARGIN) / down);
  const places: Record<number, Point> = {};
  for (const [v, { x, y }] of bodies) {
    places[v] = [Math.round(width / 2 + scale * (x - left - across / 2)), Math.round(MARGIN + scale * (y - top))];
  }
  const spacing = scale * SPACING;
  const [radius, padding] = [Math.max(2.5, Math.min(6.5, spacing / 4.5)), Math.round(Math.min(18, 0.55 * spacing))];
  return { places, radius, padding, width, height: Math.ceil(scale * down + 2 * MARGIN) };
}
