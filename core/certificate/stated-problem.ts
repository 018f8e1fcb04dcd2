import type { Problem } from "../problem.js";
import { problemOf, variablesIn } from "../problems/kinds.js";
import type { Naming } from "../problems/naming.js";
import { termsOf } from "../problems/terms.js";
import { MOST_WEIGHT } from "../problems/weighted-problem.js";
import { insist, list, ordered, whole, wholes } from "./fields.js";
import type { Fields } from "./format.js";

/** Gathers the problem from a certificate's lines of costs, protection and weights. */
export class StatedProblem {
  private readonly costs: Float64Array;
  private readonly weights: Float64Array | undefined;
  private finished: Problem | undefined;

  constructor(readonly naming: Naming) {
    this.costs = new Float64Array(variablesIn(naming.ordering.graph, naming)).fill(1);
    this.weights = naming.kind === "weights" ? this.costs.slice() : undefined;
  }

  /** No line may follow the first look at this. */
  get problem(): Problem {
    const { naming, costs, weights } = this;
    this.finished ??= problemOf(naming.ordering.graph, { kind: naming.kind, weights }, costs);
    // While the total is exact, so is every sum of costs.
    whole(this.finished.totalCost, "the total cost");
    return this.finished;
  }

  /** False for a line of another type, or one that comes too late. */
  take(line: Fields): boolean {
    const { type } = line;
    const stated =
      type === "weights" ? this.weights : type === "costs" || type === "protected" ? this.costs : undefined;
    if (!stated || this.finished) return false;
    const { one, many } = termsOf(this.naming.kind);
    const variables = list(line[many], `the ${many}`);
    const amounts = type === "protected" ? variables.map(() => Infinity) : wholes(line[`${type}`], `the ${type}`);
    insist(amounts.length === variables.length, `${many} and ${type} do not pair up`);
    for (const [i, variable] of variables.entries()) {
      const v = ordered(variable, this.naming.numbers.rank);
      if (type === "weights")
        insist(
          amounts[i] > 1 && amounts[i] <= MOST_WEIGHT && stated[v] === 1,
          "a weight is out of range, or is given twice",
        );
      insist(amounts[i] > 1, "a listed cost is below 2");
      insist(stated[v] === 1, `${one === "edge" ? "an" : "a"} ${one} is given a cost or protected twice`);
      stated[v] = amounts[i];
    }
    return true;
  }
}
