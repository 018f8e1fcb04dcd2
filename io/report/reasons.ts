// Why each vertex or edge is removed, as measures of the graph and the policy alone.

import { type Census, CliqueCensus, type Effort, neighboursWithin } from "../../core/graph/large-cliques.js";
import { coreSize, edgeBetween, endsOf } from "../../core/graph/ordered.js";
import { placeIn } from "../../core/graph/vertex-lists.js";
import type { Problem } from "../../core/problem.js";
import { atLeast, type Count, type Removal } from "./view/data.js";

/** For all the policies of a page together: some seconds of counting, and the members of the groups that are shown. */
const PAGE = { work: 4e8, members: 150_000 };
const EACH = { count: 10_000, examples: 5, leastWork: 2e5, mostWork: 5e7 };
const NOT_COUNTED: Count = -1;

/** A policy, those of its variables that the page lists, and the level that it reaches. */
export interface Removed {
  readonly policy: readonly number[];
  readonly listed: readonly number[];
  /** Undefined if it is not known. */
  readonly level: number | undefined;
}

function countOf({ count, complete }: Census): Count {
  return complete ? count : -1 - count;
}

/** Counts the cliques above a level that hold a variable. */
class Counter {
  private readonly census: CliqueCensus;
  private readonly neighbours: Map<number, number[]>;

  constructor(
    private readonly problem: Problem,
    policies: readonly Removed[],
  ) {
    const lowest = Math.min(...policies.map(({ level = Infinity }) => level));
    const centres = policies.flatMap(({ listed }) => listed.flatMap((v) => this.verticesOf(v)));
    this.neighbours = neighboursWithin(problem.graph, centres, coreSize(problem.graph, problem.sizeAt(lowest)));
    this.census = new CliqueCensus(problem.graph, problem.weights);
  }

  /** Without the other `removed` variables. Its examples are whole cliques. */
  count(variable: number, level: number, removed: ReadonlySet<number>, effort: Effort): Census {
    const { problem, neighbours } = this;
    const { graph, kind } = problem;
    const own = this.verticesOf(variable);
    const [first, second] = own.map((v) => neighbours.get(v) ?? []);
    const size = coreSize(graph, problem.sizeAt(level));
    const isLeft = (u: number): boolean =>
      kind === "edges"
        ? placeIn(second, u) >= 0 && !own.some((v) => removed.has(edgeBetween(graph, u, v)))
        : !removed.has(u);
    const least = level + 1 - problem.levelOf(Uint32Array.from(own));
    const found = this.census.take(
      first.filter((u) => u < size && isLeft(u)),
      least,
      effort,
      kind === "edges" ? removed : undefined,
    );
    return { ...found, examples: found.examples.map((others) => [...own, ...others]) };
  }

  private verticesOf(variable: number): number[] {
    return this.problem.kind === "edges" ? endsOf(this.problem.graph, variable) : [variable];
  }
}

/** For each policy, its listed variables, those in the most large cliques first. All numbers are the solver's. */
export function reasonsFor(problem: Problem, policies: readonly Removed[]): Removal[][] {
  const counter = new Counter(problem, policies);
  const share = (whole: number, part: number): number =>
    (whole * part) / policies.reduce((sum, { listed }) => sum + listed.length, 0);
  return policies.map(({ policy, listed, level }) => {
    if (level === undefined) return listed.map((v) => [v, NOT_COUNTED, NOT_COUNTED]);
    let [work, members] = [share(PAGE.work, listed.length), share(PAGE.members, listed.length)];
    const take = (v: number, removed: ReadonlySet<number>, owed: number, examples: number): Census | undefined => {
      if (work <= 0) return undefined;
      const found = counter.count(v, level, removed, {
        ...EACH,
        examples,
        work: Math.min(EACH.mostWork, Math.max(EACH.leastWork, work / owed)),
      });
      work -= found.work;
      members -= found.examples.flat().length;
      return found;
    };
    // Without the rest of the policy the search is small, and says the most, so it goes first.
    const removed = new Set(policy);
    const ifKept = listed.map((v, i) => {
      const room = Math.floor(members / (problem.sizeAt(level) + 1) / (listed.length - i));
      return take(v, removed, listed.length - i, members <= 0 ? 0 : Math.min(EACH.examples, Math.max(1, room)));
    });
    const removals = listed.map((v, i): Removal => {
      const [large, left] = [take(v, new Set(), listed.length - i, 0), ifKept[i]];
      return [v, large ? countOf(large) : NOT_COUNTED, left ? countOf(left) : NOT_COUNTED, ...(left?.examples ?? [])];
    });
    // Counts that were cut short say little about their order, so those stay in the order of their links.
    const key = ([, large]: Removal): number => (large < 0 ? Number.MAX_SAFE_INTEGER : large);
    return removals.sort((a, b) => key(b) - key(a) || (a[1] < 0 ? 0 : atLeast(b[2]) - atLeast(a[2])));
  });
}
