import { InputError } from "../core/errors.js";
import type { Ordering } from "../core/graph/ordering.js";
import { capacityFor } from "../core/kernel/capacity.js";
import type { Definition, Problem } from "../core/problem.js";
import { problemOf, variablesIn } from "../core/problems/kinds.js";
import { Naming, quotedItem } from "../core/problems/naming.js";
import type { Item } from "../core/problems/terms.js";
import { grouped } from "../core/wording.js";
import { LIMITS } from "../io/formats/limits.js";
import type { ReadOptions } from "../io/formats/read-options.js";
import { Strangers } from "../io/formats/strangers.js";
import { VertexFinder } from "../io/formats/vertex-tables/finder.js";
import type { PreparedGraph } from "../io/prepared/graph.js";
import type { PriceOptions } from "./price-options.js";
import { itemFrom, kindOf, type Prices, readPrices } from "./prices.js";

/** Budgets and bounds stay exact in a double, with room to spare. Rows with weights have larger coefficients. */
const MOST_TOTAL_COST = { vertices: 2 ** 48, edges: 2 ** 48, weights: 2 ** 42 };

/** Edges and weights are solved in one kernel, without zones. */
export function orderingFor({ ordering }: PreparedGraph, kind: Definition["kind"]): Ordering {
  if (kind === "vertices") return ordering;
  const { graph } = ordering;
  if (kind === "edges" && graph.edges > LIMITS.removableEdges) {
    throw new InputError(`--edges takes graphs of up to ${grouped(LIMITS.removableEdges)} edges.`);
  }
  const { vertices, arcs } = capacityFor(graph);
  if (vertices < graph.vertices || arcs < 2 * graph.edges) {
    throw new InputError(
      `${kind === "edges" ? "--edges" : "--vertex-weights"} needs the whole graph in one kernel, and it is too large.`,
    );
  }
  return { ...ordering, graph: { ...graph, zoning: undefined } };
}

/** The variables that an option names, each with its entry. */
function* named<Entry>(
  naming: Naming,
  entries: Iterable<Entry>,
  itemOf: (entry: Entry) => unknown,
  option: string,
  options: ReadOptions,
): Generator<[number, Entry]> {
  const strangers = new Strangers(new VertexFinder(naming.graph));
  for (const entry of entries) {
    const item = itemFrom(itemOf(entry), naming.kind, option);
    const v = naming.variableOf(item);
    if (v >= 0) yield [v, entry];
    else if (options.ignoreUnknown) strangers.add(item);
    else throw new InputError(`The ${option} option names ${quotedItem(item)}, which is not in the graph.`);
  }
  strangers.report(`The ${option} option`, options);
}

/** A graph with its problem, in the input's numbering and in the solver's. */
export class Instance {
  readonly ordering: Ordering;
  readonly naming: Naming;
  readonly problem: Problem;
  /** What a percentage is taken of: the cost of all the variables, the protected ones too. */
  readonly wholeCost: number;

  constructor(
    readonly graph: PreparedGraph,
    { kind, costs: prices = [], protect = [], weights: given = [] }: Prices = { kind: "vertices" },
    options: ReadOptions = {},
  ) {
    this.ordering = orderingFor(graph, kind);
    this.naming = new Naming(graph, this.ordering, kind);
    const costs = this.amounts(prices, "costs", "cost", options);
    this.wholeCost = costs.reduce((total, cost) => total + cost, 0);
    if (this.wholeCost > MOST_TOTAL_COST[kind]) {
      throw new InputError(`The costs add up to more than ${grouped(MOST_TOTAL_COST[kind])}. Use a larger unit.`);
    }
    for (const [v] of named(this.naming, protect, (item) => item, "protect", options)) costs[v] = Infinity;
    const weights = kind === "weights" ? this.amounts(given, "vertexWeights", "weight", options) : undefined;
    this.problem = problemOf(this.ordering.graph, { kind, weights }, costs);
  }

  static async load(graph: PreparedGraph, options: PriceOptions & ReadOptions): Promise<Instance> {
    return new Instance(graph, await readPrices(new Naming(graph, graph.ordering, kindOf(options)), options), options);
  }

  /** The variables of a user's policy. Throws an `InputError` for one that is unknown or protected. */
  policyOf(items: Iterable<unknown>, options: ReadOptions): number[] {
    const policy = [
      ...new Set(
        Array.from(
          named(this.naming, items, (item) => item, "policy", options),
          ([v]) => v,
        ),
      ),
    ];
    const kept = policy.find((v) => this.problem.costs[v] === Infinity);
    if (kept === undefined) return policy;
    throw new InputError(`The policy removes ${quotedItem(this.naming.itemOf(kept))}, which is protected.`);
  }

  /** The variables as a result lists them. */
  itemsOf(variables: ArrayLike<number>): Item[] {
    return this.naming.itemsOf(variables);
  }

  /** The labels of ordered vertices, in the labels' own order. */
  labelsOf(vertices: ArrayLike<number>): string[] {
    const originals = Uint32Array.from(vertices, (v) => this.ordering.original[v]).sort();
    return Array.from(originals, (v) => this.graph.labels.get(v));
  }

  /** One for each variable, and 1 where none is given. */
  private amounts(
    entries: NonNullable<Prices["costs"]>,
    option: string,
    noun: string,
    options: ReadOptions,
  ): Float64Array {
    const { naming } = this;
    const amounts = new Float64Array(variablesIn(this.ordering.graph, naming)).fill(1);
    for (const [v, [, amount]] of named(naming, entries, ([item]) => item, option, options)) {
      if (!Number.isInteger(amount) || amount < 1 || amount > LIMITS.cost) {
        throw new InputError(
          `The ${noun} of ${quotedItem(naming.itemOf(v))} must be whole, from 1 to ${grouped(LIMITS.cost)}.`,
        );
      }
      amounts[v] = amount;
    }
    return amounts;
  }
}
