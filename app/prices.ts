// The options that say which problem it is, and what each removal costs.

import { InputError } from "../core/errors.js";
import type { Definition } from "../core/problem.js";
import type { Naming } from "../core/problems/naming.js";
import type { Item } from "../core/problems/terms.js";
import type { Label } from "../io/builder.js";
import { readEdgeCosts, readProtectedEdges } from "../io/formats/edge-files.js";
import type { ReadOptions } from "../io/formats/read-options.js";
import { readCosts, readProtected, readWeights } from "../io/formats/vertex-files.js";
import type { PriceOptions } from "./price-options.js";

/** What those options hold, once their files are read. */
export interface Prices extends Pick<Definition, "kind"> {
  readonly costs?: Iterable<readonly [unknown, number]>;
  readonly protect?: Iterable<unknown>;
  readonly weights?: Iterable<readonly [Label, number]>;
}

export function kindOf({ edges, vertexWeights }: PriceOptions): Definition["kind"] {
  if (edges !== undefined && typeof edges !== "boolean")
    throw new InputError("The edges option must be true or false.");
  if (edges && vertexWeights !== undefined) {
    throw new InputError(
      "--edges and --vertex-weights are different problems, which cannot be combined. Pass one of them.",
    );
  }
  return edges ? "edges" : vertexWeights === undefined ? "vertices" : "weights";
}

export function itemFrom(given: unknown, kind: Definition["kind"], option: string): Item {
  const isPair = Array.isArray(given) && given.length === 2;
  if (isPair === (kind === "edges")) return isPair ? [String(given[0]), String(given[1])] : String(given);
  throw new InputError(
    isPair
      ? `The ${option} option names edges, which needs --edges.`
      : `With --edges, the ${option} option must name both ends of each edge.`,
  );
}

function entriesOf(given: unknown, option: string): Iterable<readonly [Label, number]> {
  if (given instanceof Map) return given;
  if (typeof given === "object" && given !== null && !Array.isArray(given)) return Object.entries(given);
  throw new InputError(
    `The ${option} option must be a path, or a map or an object from labels to ${option === "costs" ? option : "weights"}.`,
  );
}

function edgeCostsOf(given: unknown): Prices["costs"] {
  if (!(Symbol.iterator in Object(given)))
    throw new InputError("With --edges, the costs option must be a path or a list of [end, end, cost].");
  return Array.from(given as Iterable<unknown[]>, (entry) => [
    entry.length === 3 ? entry.slice(0, 2) : entry[0],
    entry.at(-1) as number,
  ]);
}

export async function readPrices(naming: Naming, options: PriceOptions & ReadOptions): Promise<Prices> {
  const { graph, kind } = naming;
  const { costs = new Map(), protect = [], vertexWeights = new Map() } = options;
  if (typeof protect?.[Symbol.iterator] !== "function") {
    throw new InputError("The protect option must be a path or a list of labels.");
  }
  if (kind === "edges") {
    return {
      kind,
      costs: typeof costs === "string" ? await readEdgeCosts(costs, naming, options) : edgeCostsOf(costs),
      protect: typeof protect === "string" ? await readProtectedEdges(protect, naming, options) : protect,
    };
  }
  return {
    kind,
    costs: typeof costs === "string" ? await readCosts(costs, graph, options) : entriesOf(costs, "costs"),
    protect: typeof protect === "string" ? await readProtected(protect, graph, options) : protect,
    weights:
      typeof vertexWeights === "string"
        ? await readWeights(vertexWeights, graph, options)
        : entriesOf(vertexWeights, "vertexWeights"),
  };
}
