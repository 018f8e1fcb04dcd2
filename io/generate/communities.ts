import { failures, powerLaw, type Random } from "../../core/random.js";

const SIZE = { exponent: 2.2, least: 5, perMeanDegree: 0.25, mostPerRootOfVertices: 2 };
/** A core holds this power of its community's size, times a factor up to `spread` either way. */
const CORE = { power: 0.56, spread: 1.7 };
/** Around the core lies a circle whose density is in this range, so that a community holds many large cliques. */
const CIRCLE = { perCore: 2, least: 0.3, most: 0.8 };
/** Two members are linked with a chance that falls as this power of the size, and never passes `most`. */
const DENSITY = { power: -0.7, factor: 2.2, most: 0.6 };
/** The share of a community's places that go by fame. The rest go to anybody. */
const BY_FAME = 0.6;
/** The vertex of rank r has a fame of r to the power −0.6, which gives degrees a power law of exponent 2.7. */
const FAME = { exponent: 0.6, offset: 8 };

/** One of the first `count` vertices, drawn by fame. The first are the most famous. */
export function famous(random: Random, count: number): number {
  const { exponent, offset } = FAME;
  return Math.min(count - 1, Math.max(0, Math.floor(powerLaw(random, exponent, offset, offset + count) - offset)));
}

/** Vertices, ascending, of which any two are linked with the same chance. */
interface Layer {
  readonly members: Uint32Array;
  readonly logOfNoLink: number;
}

function drawMembers(random: Random, vertices: number, size: number): Uint32Array {
  const members = new Set<number>();
  while (members.size < size) {
    members.add(random() < BY_FAME ? famous(random, vertices) : Math.floor(random() * vertices));
  }
  return Uint32Array.from(members);
}

function* drawLayers(random: Random, vertices: number, edges: number): Generator<Layer> {
  const least = Math.min(vertices, Math.max(SIZE.least, (SIZE.perMeanDegree * 2 * edges) / vertices));
  const most = Math.min(vertices, Math.max(2 * least, SIZE.mostPerRootOfVertices * Math.sqrt(vertices)));
  for (let expected = 0; expected < edges; ) {
    const size = Math.round(powerLaw(random, SIZE.exponent, least, most));
    const members = drawMembers(random, vertices, size);
    const core = size ** CORE.power * CORE.spread ** (2 * random() - 1);
    const layers = [
      [size, Math.min(DENSITY.most, DENSITY.factor * size ** DENSITY.power)],
      [CIRCLE.perCore * core, CIRCLE.least + (CIRCLE.most - CIRCLE.least) * random()],
      [core, 1],
    ];
    let unlinked = 1;
    for (const [count, density] of layers) {
      const layer = members.slice(0, Math.round(count)).sort();
      expected += (unlinked * density * layer.length * (layer.length - 1)) / 2;
      unlinked *= 1 - density;
      yield { members: layer, logOfNoLink: Math.log1p(-density) };
    }
  }
}

/** Overlapping groups with power-law sizes. Each has three nested layers: all members, a dense circle, a clique. */
export class Communities {
  private readonly all: Layer[];
  /** The layers of vertex v are `joined[offsets[v]]` up to `joined[offsets[v + 1]]`. */
  private readonly offsets: Uint32Array;
  private readonly joined: Uint32Array;

  /** Draws communities until they hold about `edges` edges. */
  constructor(random: Random, vertices: number, edges: number) {
    this.all = [...drawLayers(random, vertices, edges)];
    const offsets = new Uint32Array(vertices + 1);
    for (const { members } of this.all) for (const v of members) offsets[v + 1]++;
    for (let v = 0; v < vertices; v++) offsets[v + 1] += offsets[v];
    const next = offsets.slice();
    this.offsets = offsets;
    this.joined = new Uint32Array(offsets[vertices]);
    for (const [i, { members }] of this.all.entries()) for (const v of members) this.joined[next[v]++] = i;
  }

  /** Names the earlier vertices that v is linked to, some more than once. */
  eachLink(v: number, random: Random, link: (u: number) => void): void {
    for (let at = this.offsets[v]; at < this.offsets[v + 1]; at++) {
      const { members, logOfNoLink } = this.all[this.joined[at]];
      let i = failures(random, logOfNoLink);
      for (; i < members.length && members[i] < v; i += 1 + failures(random, logOfNoLink)) link(members[i]);
    }
  }
}
