import type { Item } from "../../core/problems/terms.js";
import type { Findings } from "../findings.js";
import type { Person } from "./view/data.js";

/** More of those who are kept would make a page that is too large to send. */
const MOST_KEPT_BYTES = 2e6;

/** An edge's two labels, or two names, as one. */
export function personOf({ graph }: Findings, item: Item): Person {
  if (typeof item === "string") return [item, 0, 1, graph.names?.get(item)];
  const names = graph.names && item.map((label) => graph.names?.get(label) ?? label).join(" – ");
  return [item.join(" – "), 0, 1, names ?? "", ...item];
}

/** The vertices and edges of a page, in the order in which they are asked for. It is given the solver's numbers. */
export class People {
  readonly list: Person[] = [];
  /** With weights, each one's. With edges, the places of the vertices, which are only members of groups. */
  readonly weights: number[] = [];
  readonly bystanders: number[] = [];
  private readonly places = new Map<number, number>();

  constructor(private readonly findings: Findings) {}

  readonly ofVertex = (v: number): number => {
    const { kind, weights } = this.findings.problem;
    if (this.places.has(v)) return this.places.get(v) as number;
    const place = this.list.push(this.describe(v)) - 1;
    this.places.set(v, place);
    if (weights) this.weights.push(weights[v]);
    if (kind === "edges") this.bystanders.push(place);
    return place;
  };

  readonly ofVariable = (v: number): number => {
    const { problem, naming } = this.findings;
    if (problem.kind !== "edges") return this.ofVertex(v);
    if (!this.places.has(~v)) {
      const [label, , , ...texts] = personOf(this.findings, naming.itemOf(v));
      this.places.set(~v, this.list.push([label, 0, this.costOf(v), ...texts]) - 1);
    }
    return this.places.get(~v) as number;
  };

  /** Adds the variables that nothing has asked for, from the graph's densest part outwards, while there is room. */
  addOthers(): void {
    for (let v = 0, bytes = 0; v < this.findings.problem.costs.length && bytes < MOST_KEPT_BYTES; v++) {
      const { length } = this.list;
      if (this.ofVariable(v) === length) bytes += JSON.stringify(this.list[length]).length;
    }
  }

  private costOf(variable: number): number {
    const cost = this.findings.problem.costs[variable];
    return cost < Infinity ? cost : 0;
  }

  private describe(ordered: number): Person {
    const { graph, ordering, problem } = this.findings;
    const v = ordering.original[ordered];
    const [label, degree, cost] = [
      graph.labels.get(v),
      ordering.graph.degrees[ordered],
      problem.kind === "edges" ? 1 : this.costOf(ordered),
    ];
    const texts = [graph.names, ...(graph.attributes?.values() ?? [])].map((column) => column?.get(v) ?? "");
    if (texts.some(Boolean)) return [label, degree, cost, texts[0], ...texts.slice(1)];
    return cost === 1 ? [label, degree] : [label, degree, cost];
  }
}
