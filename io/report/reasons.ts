// Why each vertex is removed, as measures of the graph and the policy alone.

import { type Census, CliqueCensus, neighboursWithin } from "../../core/graph/large-cliques.js";
import { coreSize } from "../../core/graph/ordered.js";
import type { Ordering } from "../../core/graph/ordering.js";
import { atLeast, type Count, type Removal } from "./view/data.js";

/** For all the policies of a page together: some seconds of counting, and the members of the groups that are shown. */
const PAGE = { work: 2e9, members: 150_000 };
const EACH = { count: 10_000, examples: 5, leastWork: 2e5, mostWork: 5e7 };
const NOT_COUNTED: Count = -1;

/** Some removed vertices, by the graph's own numbers, and the level that the whole policy reaches. */
export interface Removed {
  readonly policy: readonly number[];
  readonly listed: readonly number[];
  /** Undefined if it is not known. */
  readonly level: number | undefined;
}

function countOf({ count, complete }: Census): Count {
  return complete ? count : -1 - count;
}

/** For each policy, its listed vertices, those in the most large cliques first. Groups too have the graph's own numbers. */
export function reasonsFor({ graph, rank, original }: Ordering, policies: readonly Removed[]): Removal[][] {
  const lowest = Math.min(...policies.map(({ level = Infinity }) => level));
  const neighbours = neighboursWithin(
    graph,
    policies.flatMap(({ listed }) => listed.map((v) => rank[v])),
    coreSize(graph, lowest),
  );
  const census = new CliqueCensus(graph);
  const share = (whole: number, part: number): number =>
    (whole * part) / policies.reduce((sum, { listed }) => sum + listed.length, 0);
  return policies.map(({ policy, listed, level }) => {
    if (level === undefined) return listed.map((v) => [v, NOT_COUNTED, NOT_COUNTED]);
    const isRemoved = new Set(policy.map((v) => rank[v]));
    let [work, members] = [share(PAGE.work, listed.length), share(PAGE.members, listed.length)];
    const take = (v: number, among: (u: number) => boolean, owed: number, examples: number): Census | undefined => {
      if (work <= 0) return undefined;
      const near = (neighbours.get(rank[v]) ?? []).filter((u) => u < coreSize(graph, level) && among(u));
      const found = census.take(near, level, {
        ...EACH,
        examples,
        work: Math.min(EACH.mostWork, Math.max(EACH.leastWork, work / owed)),
      });
      work -= found.work;
      return found;
    };
    // Without the policy's other vertices the search is small, and says the most, so it goes first.
    const ifKept = listed.map((v, i) => {
      const examples = Math.min(
        EACH.examples,
        members <= 0 ? 0 : Math.max(1, Math.floor(members / (level || 1) / (listed.length - i))),
      );
      const found = take(v, (u) => !isRemoved.has(u), listed.length - i, examples);
      members -= (found?.examples.length ?? 0) * level;
      return found;
    });
    const removals = listed.map((v, i): Removal => {
      const [large, left] = [take(v, () => true, listed.length - i, 0), ifKept[i]];
      const groups = left?.examples.map((group) => group.map((u) => original[u]).sort((a, b) => a - b)) ?? [];
      return [v, large ? countOf(large) : NOT_COUNTED, left ? countOf(left) : NOT_COUNTED, ...groups];
    });
    // Counts that were cut short say little about their order, so those stay in the order of their links.
    const key = ([, large]: Removal): number => (large < 0 ? Number.MAX_SAFE_INTEGER : large);
    return removals.sort((a, b) => key(b) - key(a) || (a[1] < 0 ? 0 : atLeast(b[2]) - atLeast(a[2])));
  });
}
