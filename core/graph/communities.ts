import type { Parameters } from "../parameters.js";
import { between, inStages, type Stages } from "../stages.js";
import { GreedyClique } from "./greedy-clique.js";
import { Groups } from "./groups.js";
import type { OrderedGraph } from "./ordered.js";
import { AHEAD } from "./read-ahead.js";

type Tuning = Parameters["zoning"];

/** What a vertex adds to the work on its zone. */
function weightOf({ starts }: OrderedGraph, v: number, { vertexWeight }: Tuning): number {
  return starts[v + 1] - starts[v] + vertexWeight;
}

/** A value that more than half of the first `count` have, if there is one, and otherwise any of them (Boyer and Moore). */
function likelyMajority(values: Uint32Array, count: number): number {
  let leader = 0;
  for (let i = 0, lead = 0; i < count; i++) {
    if (lead === 0) leader = values[i];
    lead += values[i] === leader ? 1 : -1;
  }
  return leader;
}

/** A vertex's mark counts, up to this, by how many its later neighbours in other groups lead those in its own. */
const DOUBTS = 7;
/** The mark's flag for a vertex that a large clique has placed. */
const SETTLED = 8;

/**
 * Grows groups from the deepest core outwards. Most vertices follow their inner neighbours. A hub's neighbours mostly
 * come after it, so cliques show where it belongs. Edges that lie in no clique join nothing.
 */
class Growth {
  /** Pairs of groups that a large clique lies in, end to end. They are merged once their final weights are known. */
  readonly ties: number[] = [];
  private readonly greedy: GreedyClique;
  private readonly around: Uint32Array;
  private readonly homes: Uint32Array;
  private ahead = 0;

  constructor(
    private readonly graph: OrderedGraph,
    private readonly groups: Groups,
    private readonly tuning: Tuning,
  ) {
    this.greedy = new GreedyClique(graph);
    this.around = new Uint32Array(graph.degeneracy);
    this.homes = new Uint32Array(graph.degeneracy + 1);
  }

  place(v: number): void {
    const { graph, groups, around, tuning } = this;
    const { inner } = graph;
    const start = graph.starts[v];
    const size = graph.starts[v + 1] - start;
    for (; this.ahead < start + size; this.ahead += AHEAD) groups.readAhead(inner, this.ahead, this.ahead + AHEAD);
    for (let i = 0; i < size; i++) around[i] = groups.of(inner[start + i]);
    const leader = likelyMajority(around, size);
    let votes = 0;
    for (let i = 0; i < size; i++) votes += Number(around[i] === leader);
    const isClear =
      votes > tuning.leastShare * graph.degrees[v] ||
      (votes >= tuning.leastVotes && votes > tuning.hubShare * graph.degrees[v] && votes > tuning.hubMajority * size);
    const follows = isClear && groups.weight[leader] < tuning.heaviest;
    groups.enter(v, follows ? leader : v, weightOf(graph, v, tuning));
    if (size + 1 < tuning.smallClique) return;
    for (let i = size - 1; !follows && i >= size - tuning.tries && !this.bind(v, i); ) i--;
    const own = groups.of(v);
    for (let i = 0; i < size; i++) {
      const u = inner[start + i];
      const mark = groups.markOf(u);
      const doubts = mark & DOUBTS;
      if (around[i] === own) groups.mark(u, mark - Number(doubts > 0));
      else if (doubts + 1 < tuning.doubts) groups.mark(u, mark + 1);
      else {
        groups.mark(u, mark & SETTLED);
        if (groups.of(u) !== groups.of(v)) this.bind(v, i);
      }
    }
  }

  /** The group of most of the clique. A few hubs of other communities must not draw a new one into theirs. */
  private homeOf(size: number): number {
    const { homes, groups, tuning } = this;
    const leader = likelyMajority(homes, size);
    let [votes, nascent] = [0, -1];
    for (let i = 0; i < size; i++) {
      const weight = groups.weight[homes[i]];
      votes += Number(homes[i] === leader);
      if (weight < tuning.light && (nascent < 0 || weight > groups.weight[nascent])) nascent = homes[i];
    }
    return 2 * votes > size || nascent < 0 ? leader : nascent;
  }

  /** Brings a clique through the edge into one group. False if the clique that it finds is too small to go by. */
  private bind(v: number, place: number): boolean {
    const { groups, homes, tuning } = this;
    const { members } = this.greedy;
    const size = this.greedy.through(v, place, tuning.largeClique);
    if (size < tuning.smallClique) return false;
    for (let i = 0; i < size; i++) homes[i] = groups.of(members[i]);
    const isLarge = size === tuning.largeClique;
    let home = this.homeOf(size);
    for (let i = 0; i < size; i++) {
      const u = members[i];
      const other = groups.of(u);
      const isSettled = (groups.markOf(u) & SETTLED) !== 0;
      const hasRoom = Math.max(groups.weight[home], groups.weight[other]) < tuning.heaviest;
      if (isLarge && (other === home || hasRoom)) groups.mark(u, SETTLED);
      if (other === home || !hasRoom) continue;
      // Hubs of different communities form small cliques by chance, and one hub may truly belong to several.
      const isLight = Math.min(groups.weight[home], groups.weight[other]) < tuning.light;
      if (isLarge && isLight && homes.lastIndexOf(homes[i], size - 1) > i) home = groups.merge(home, other);
      else if (isSettled && isLarge && this.ties.length < tuning.mostTies) this.ties.push(home, other);
      else if (!isSettled) groups.move(u, home, weightOf(this.graph, u, tuning));
    }
    return true;
  }
}

/** Merges the groups that large cliques tie together, those with the most ties first, up to a weight. */
function mergeTied(groups: Groups, ties: readonly number[], mostWeight: number): void {
  const counts = new Map<number, Map<number, number>>();
  for (let at = 0; at < ties.length; at += 2) {
    const [a, b] = [groups.rootOf(ties[at]), groups.rootOf(ties[at + 1])].sort((x, y) => x - y);
    const partners = counts.get(a) ?? new Map<number, number>();
    counts.set(a, partners.set(b, (partners.get(b) ?? 0) + 1));
  }
  const pairs = [...counts].flatMap(([a, partners]) => Array.from(partners, ([b, count]) => ({ a, b, count })));
  for (const pair of pairs.sort((x, y) => y.count - x.count)) {
    const [a, b] = [groups.rootOf(pair.a), groups.rootOf(pair.b)];
    if (a !== b && groups.weight[a] + groups.weight[b] <= mostWeight) groups.merge(a, b);
  }
}

/** Merges each light group into the heavy one that holds most of its inner neighbours. */
function* attachLight(graph: OrderedGraph, groups: Groups, { attached, heaviest }: Tuning): Stages<void> {
  const { vertices, starts, inner } = graph;
  const { weight } = groups;
  const leader = new Uint32Array(vertices);
  const lead = new Uint32Array(vertices);
  yield* inStages(starts, (v) => {
    const own = groups.of(v);
    if (weight[own] >= attached) return;
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      const other = groups.of(inner[at]);
      if (weight[other] < attached) continue;
      if (lead[own] === 0) leader[own] = other;
      lead[own] += leader[own] === other ? 1 : -1;
    }
  });
  for (let group = 0; group < vertices; group++) {
    if (lead[group] > 0 && weight[leader[group]] < heaviest) groups.merge(leader[group], group);
  }
}

/** Groups the vertices so that large cliques seldom lie in two groups. */
export function* communitiesOf(graph: OrderedGraph, tuning: Tuning, mergedWeight: number): Stages<Groups> {
  const groups = new Groups(graph.vertices);
  const growth = new Growth(graph, groups, tuning);
  yield* between(
    0,
    0.9,
    inStages(graph.starts, (v) => growth.place(v)),
  );
  mergeTied(groups, growth.ties, mergedWeight);
  yield* between(0.9, 1, attachLight(graph, groups, tuning));
  return groups;
}
