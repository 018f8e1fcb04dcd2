import { type CliqueList, eachClique, joinLists, listCliques, NO_CLIQUES } from "../graph/cliques.js";
import { isDense } from "../graph/density.js";
import { anchorsEnd, placesAround, type Shard, WHOLE_GRAPH } from "../graph/shard.js";
import type { Address } from "../graph/wasm.js";
import type { Control } from "./control.js";
import type { Cover } from "./cover.js";
import { Goal } from "./generated/kernel.js";
import type { LoadedGraph } from "./loaded-graph.js";
import { HANDLE, type Machine } from "./machine.js";
import type { Point } from "./point.js";

const GOALS = { integer: Goal.Collect, fractional: Goal.Fractional, largest: Goal.Largest };
const UNLIMITED = 2 ** 31 - 1;

export interface SweepRequest {
  /** `integer` and `fractional` take one clique above the level from each anchor. `largest` raises the level to each one. */
  readonly goal: keyof typeof GOALS;
  readonly level: number;
  readonly shard?: Shard;
  readonly maxCliques?: number;
  /** Give up on an anchor after this many nodes. */
  readonly nodesPerAnchor?: number;
  /** At a pause, split an anchor's search where it has taken this many nodes. Without it, the anchor is finished first. */
  readonly splitFrom?: number;
  /** The least violation of a fractional point that is worth a cut. */
  readonly margin?: number;
  /** Break each clique by removing vertices, from the point and in this cover, while the cover's cost fits the budget. */
  readonly repair?: { readonly cover: Cover; readonly budget: number };
  /** Leave the cliques as they are found, and do not make them maximal. */
  readonly bare?: boolean;
  /** No lower level is likely to be searched later, so a matrix that cannot hold such a clique is left unfinished. */
  readonly oneLevel?: boolean;
}

export interface Sweep {
  /** Maximal in the whole graph, removed vertices included. */
  readonly cliques: CliqueList;
  /** The shard's first anchor that was not searched. */
  readonly next: number;
  /** What is left of the last anchor before `next`, the smallest part first. */
  readonly parts: Shard[];
  readonly finished: boolean;
  /** Outside the `parts`, no anchor before `next` has a clique above `level` left. Only this proves anything. */
  readonly clear: boolean;
  readonly level: number;
}

export interface TabuRequest {
  readonly level: number;
  readonly steps: number;
  readonly maxCliques?: number;
  readonly margin?: number;
  /** Each clique must be larger than the one before. */
  readonly rising?: boolean;
  /** Often start from a clique that this cover's policy only just satisfies. */
  readonly seeds?: Cover;
  /** The ends of edges to do without, in pairs, the inner end first. */
  readonly apart?: readonly number[];
}

export interface ListingRequest {
  readonly level: number;
  /** A clique is listed if the point leaves more than `level` − `slack` of it. */
  readonly slack: number;
  readonly first?: number;
  readonly maxCliques?: number;
  readonly nodesPerAnchor?: number;
}

/** Ever larger cliques, and how much the policy leaves of the last. */
export interface Rising {
  readonly cliques: CliqueList;
  readonly size: number;
}

export function lastClique(cliques: CliqueList): Uint32Array {
  let last = 0;
  for (let at = 0; at < cliques.length; at += cliques[at] + 1) last = at;
  return cliques.subarray(last + 1);
}

function partsLeft(packed: Uint32Array): Shard[] {
  const lists = Array.from(eachClique(packed), (list) => [...list]);
  const parts: Shard[] = [];
  for (let at = 0; at < lists.length; at += 3) {
    const [fixed, settled, branches] = lists.slice(at, at + 3);
    if (branches.length > 0)
      parts.unshift({ first: settled.length, stride: 1, fixed, among: [...settled, ...branches] });
  }
  return parts;
}

/** Searches the kernel's graph for the cliques that a point leaves. It keeps matrices, and what it has found clear. */
export class CliqueSearch {
  private readonly machine: Machine;
  private readonly found: Address<"Found">;
  private readonly anchors: Address<"Anchors">;
  private readonly exact: Address<"Search">;
  private readonly listing: Address<"Listing">;
  private readonly greedy: Address<"Greedy">;
  private readonly tabuSearch: Address<"Tabu">;

  constructor(private readonly loaded: LoadedGraph) {
    const { machine, address: graph } = loaded[HANDLE];
    const { raw } = machine;
    this.machine = machine;
    this.found = raw.Found_new(machine.host, graph);
    const anchors = raw.Anchors_new(this.found);
    this.anchors = anchors;
    this.exact = raw.Search_new(anchors);
    this.listing = raw.Listing_new(anchors);
    this.greedy = raw.Greedy_new(this.found);
    this.tabuSearch = raw.Tabu_new(this.found);
  }

  /** Leaves the cliques of these anchors out of every later sweep, for someone else to search. */
  passOver(anchors: readonly number[]): void {
    for (const anchor of anchors) this.machine.raw.Anchors_passOver(this.anchors, anchor);
  }

  /** The exact search, IMCQ, over the anchors of a shard. */
  sweep(point: Point, request: SweepRequest, control: Control): Sweep {
    const { loaded, machine, exact } = this;
    const { goal, level, shard = WHOLE_GRAPH, repair, bare = false, oneLevel = false } = request;
    const { nodesPerAnchor = 0, splitFrom = 0, maxCliques = UNLIMITED, margin = 0 } = request;
    const { first, stride, fixed: [anchor = -1, ...fixed] = [], among = [] } = shard;
    const end = anchorsEnd(loaded.graph, shard, level);
    loaded.load(level);
    const part =
      anchor < 0 ? 0 : machine.stage([anchor, ...placesAround(loaded.graph, anchor, [...fixed, ...among])])[0];
    const question = [point[HANDLE].address, GOALS[goal], level] as const;
    const scope = [first, stride, end, part, fixed.length] as const;
    const options = [nodesPerAnchor, splitFrom, maxCliques, margin, !bare, oneLevel] as const;
    const cover = repair?.cover[HANDLE].address ?? 0;
    const next = machine.run(
      (raw) => raw.Search_sweep(exact, ...question, ...scope, ...options, cover, repair?.budget ?? 0),
      control,
    );
    const parts = partsLeft(machine.list(machine.raw.Search_parts(exact)));
    const finished = next >= end && parts.length === 0;
    const clear = machine.raw.Search_unsettled(exact) === 0;
    return { cliques: this.cliques(), next, parts, finished, clear, level: machine.raw.Search_level(exact) };
  }

  /** Ever larger cliques above `level` in a shard. From level 0, the quick searches give the exact one its start. */
  largest(point: Point, request: Pick<SweepRequest, "level" | "shard" | "splitFrom">, control: Control): Sweep {
    const start = request.level === 0 ? this.warmStart(point, control) : { cliques: NO_CLIQUES, size: request.level };
    const found = this.sweep(point, { ...request, goal: "largest", level: start.size, oneLevel: true }, control);
    return { ...found, cliques: joinLists([start.cliques, found.cliques]) };
  }

  /**
   * Returns to a policy's point, in turn, each doubtful vertex that then lies in no clique above the level.
   * A pause or a stop ends it after fewer have been `examined`.
   */
  trim(
    point: Point,
    level: number,
    doubtful: readonly number[],
    control: Control,
  ): { cliques: CliqueList; needless: number[]; examined: number } {
    const { machine, exact } = this;
    const core = this.loaded.load(level);
    const [staged] = machine.stage(doubtful);
    const examined = machine.run(
      (raw) => raw.Search_trim(exact, point[HANDLE].address, level, core, staged, doubtful.length),
      control,
    );
    return {
      cliques: this.cliques(),
      needless: Array.from(machine.list(machine.raw.Search_needless(exact))),
      examined,
    };
  }

  /** The maximal cliques above the level that a point violates or nearly meets, from the anchors before `next`. */
  list(point: Point, request: ListingRequest, control: Control): Pick<Sweep, "cliques" | "next" | "finished"> {
    const { level, slack, first = 0, maxCliques = UNLIMITED, nodesPerAnchor = 0 } = request;
    const end = this.loaded.load(level);
    const presence = point[HANDLE].address;
    const next = this.machine.run(
      (raw) => raw.Listing_list(this.listing, presence, level, level - slack, first, end, nodesPerAnchor, maxCliques),
      control,
    );
    return { cliques: this.cliques(), next, finished: next >= end };
  }

  /** Maximal cliques that exceed the level, perhaps with repeats. Call only where `isDense` holds. */
  tabu(point: Point, request: TabuRequest, control: Control): CliqueList {
    const { level, steps, maxCliques = UNLIMITED, margin = 0.5, rising = false, apart = [] } = request;
    const end = this.loaded.load(level);
    const presence = point[HANDLE].address;
    const seeds = request.seeds?.[HANDLE].address ?? 0;
    const edges = [this.machine.stage(apart)[0], apart.length / 2] as const;
    this.machine.run(
      (raw) =>
        raw.Tabu_search(this.tabuSearch, presence, end, level + margin, steps, maxCliques, rising, seeds, ...edges),
      control,
    );
    return this.cliques();
  }

  /** Cliques of present vertices, found quickly and with no proof. It may stop at a size that is `enough`. */
  quickLargest(
    point: Point,
    request: { level: number; tabuSteps?: number; greedyAnchors?: number; enough?: number },
    control: Control,
  ): Rising {
    const { loaded } = this;
    const {
      level,
      tabuSteps = this.machine.tuning.quickTabuSteps,
      greedyAnchors = UNLIMITED,
      enough = UNLIMITED,
    } = request;
    const greedy = this.greedyLargest(point, level, Math.min(loaded.load(level), greedyAnchors), enough);
    if (greedy.size >= enough || !isDense(loaded.graph, greedy.size, this.machine.tuning)) return greedy;
    const larger = this.tabu(point, { level: greedy.size, steps: tabuSteps, rising: true }, control);
    if (larger.length === 0) return greedy;
    const { presence } = point;
    const size = lastClique(larger).filter((v) => presence[v] > 0).length;
    return { cliques: joinLists([greedy.cliques, larger]), size };
  }

  /** Greedy vertex-disjoint cliques above the level, from a range of anchors. Their vertices are removed from the point. */
  takeDisjoint(point: Point, level: number, first = 0, end = Infinity): CliqueList {
    const last = Math.min(end, this.loaded.load(level));
    this.machine.run((raw) => raw.Greedy_disjoint(this.greedy, point[HANDLE].address, level, first, last));
    return this.cliques();
  }

  private greedyLargest(point: Point, level: number, end: number, enough: number): Rising {
    const size = this.machine.run((raw) => raw.Greedy_largest(this.greedy, point[HANDLE].address, level, end, enough));
    return { cliques: this.cliques(), size };
  }

  /** A first look at the deepest core tells how much of the graph need never be copied into the kernel. */
  private warmStart(point: Point, control: Control): Rising {
    const { loaded } = this;
    const { warmTabuSteps: tabuSteps, warmGreedyAnchors: greedyAnchors } = this.machine.tuning;
    const deepest = loaded.load(loaded.graph.degeneracy);
    const { cliques, size } = this.greedyLargest(point, 0, Math.min(deepest, greedyAnchors), UNLIMITED);
    // That clique may not be maximal outside that core, so it serves only if none as large is found again.
    const again = this.quickLargest(point, { level: Math.max(0, size - 1), tabuSteps, greedyAnchors }, control);
    return again.size >= size ? again : { cliques: listCliques([lastClique(cliques)]), size };
  }

  private cliques(): CliqueList {
    return this.machine.list(this.machine.raw.Found_list(this.found)).slice();
  }
}
