import { InputError } from "../core/errors.js";
import type { Graph } from "../core/graph/graph.js";
import type { Ordering } from "../core/graph/ordering.js";
import { grouped, quoted } from "../core/wording.js";
import type { Label } from "../io/builder.js";
import { LIMITS } from "../io/formats/limits.js";
import type { ReadOptions } from "../io/formats/read-options.js";
import { Strangers } from "../io/formats/strangers.js";
import { readCosts, readProtected } from "../io/formats/vertex-files.js";
import { VertexFinder } from "../io/formats/vertex-tables/finder.js";
import type { PreparedGraph } from "../io/prepared/graph.js";

/** Budgets and bounds stay exact in a double, with room to spare. */
const MOST_TOTAL_COST = 2 ** 48;

export interface PriceOptions {
  /** A file of labels and costs, or the same as a map or an object. Other vertices cost 1. */
  costs?: string | ReadonlyMap<Label, number> | Readonly<Record<string, number>>;
  /** A file of the labels that may not be removed, or those labels. */
  protect?: string | Iterable<Label>;
}

/** The vertices of the labels that an option gives, each with its item. */
function* verticesCalled<Item>(
  graph: Graph,
  items: Iterable<Item>,
  labelOf: (item: Item) => Label,
  option: string,
  options: ReadOptions,
): Generator<[number, Item]> {
  const strangers = new Strangers(new VertexFinder(graph));
  for (const item of items) {
    const label = String(labelOf(item));
    const v = graph.labels.indexOf(label);
    if (v >= 0) yield [v, item];
    else if (options.ignoreUnknown) strangers.add(label);
    else throw new InputError(`The ${option} option names ${quoted(label)}, which is not in the graph.`);
  }
  strangers.report(`The ${option} option`, options);
}

/** A graph with its costs, in the input's numbering and in the solver's. */
export class Instance {
  readonly ordering: Ordering;
  /** By ordered number, and infinite for a protected vertex. */
  readonly costs: Float64Array;
  /** What a percentage is taken of: the cost of all the vertices, the protected ones too. */
  readonly wholeCost: number;

  constructor(
    readonly graph: PreparedGraph,
    prices: Iterable<readonly [Label, number]> = [],
    protect: Iterable<Label> = [],
    options: ReadOptions = {},
  ) {
    this.ordering = graph.ordering;
    const { rank } = this.ordering;
    this.costs = new Float64Array(graph.vertices).fill(1);
    for (const [v, [label, cost]] of verticesCalled(graph, prices, ([label]) => label, "costs", options)) {
      if (!Number.isInteger(cost) || cost < 1 || cost > LIMITS.cost) {
        throw new InputError(`The cost of ${quoted(String(label))} must be whole, from 1 to ${grouped(LIMITS.cost)}.`);
      }
      this.costs[rank[v]] = cost;
    }
    this.wholeCost = this.costs.reduce((total, cost) => total + cost, 0);
    if (this.wholeCost > MOST_TOTAL_COST) {
      throw new InputError(`The costs add up to more than ${grouped(MOST_TOTAL_COST)}. Use a larger unit.`);
    }
    for (const [v] of verticesCalled(graph, protect, String, "protect", options)) this.costs[rank[v]] = Infinity;
  }

  static async load(graph: PreparedGraph, options: PriceOptions & ReadOptions): Promise<Instance> {
    const { costs = {}, protect = [] } = options;
    if (typeof costs !== "string" && (typeof costs !== "object" || costs === null || Array.isArray(costs))) {
      throw new InputError("The costs option must be a path, or a map or an object from labels to costs.");
    }
    if (typeof protect?.[Symbol.iterator] !== "function") {
      throw new InputError("The protect option must be a path or a list of labels.");
    }
    const given = costs instanceof Map ? costs : Object.entries(costs);
    const table = typeof costs === "string" ? await readCosts(costs, graph, options) : given;
    const kept = typeof protect === "string" ? await readProtected(protect, graph, options) : protect;
    return new Instance(graph, table, kept, options);
  }

  /** The ordered vertices of a user's policy. Throws an `InputError` for one that is unknown or protected. */
  policyOf(labels: Iterable<Label>, options: ReadOptions): number[] {
    const policy = new Set<number>();
    for (const [vertex, label] of verticesCalled(this.graph, labels, String, "policy", options)) {
      const v = this.ordering.rank[vertex];
      if (this.costs[v] === Infinity)
        throw new InputError(`The policy removes ${quoted(String(label))}, which is protected.`);
      policy.add(v);
    }
    return [...policy];
  }

  inLabelOrder(vertices: readonly number[]): number[] {
    const { original } = this.ordering;
    return vertices.toSorted((u, v) => original[u] - original[v]);
  }

  /** The labels of ordered vertices, in the labels' own order. */
  labelsOf(vertices: ArrayLike<number>): string[] {
    const originals = Uint32Array.from(vertices, (v) => this.ordering.original[v]).sort();
    return Array.from(originals, (v) => this.graph.labels.get(v));
  }
}
