import { type CliqueList, cliqueAt, cliqueStarts, listCliques } from "../graph/cliques.js";
import type { Problem } from "../problem.js";

/** Finds, for the variables of a policy, rows that would be violated were they given back. */
export class Witnesses {
  /** 1 for a variable of the policy, and 2 once it has a witness. */
  private readonly state: Uint8Array;

  constructor(
    private readonly problem: Problem,
    private readonly policy: readonly number[],
    private readonly level: number,
  ) {
    this.state = new Uint8Array(problem.costs.length);
    for (const v of policy) this.state[v] = 1;
  }

  /** The variables that have no witness so far. */
  get doubtful(): number[] {
    return this.policy.filter((v) => this.state[v] === 1);
  }

  /** Returns the places of the cliques that are the first witness of some variable. */
  hear(cliques: CliqueList): number[] {
    const { state } = this;
    const { bounds, variables, coefficients, demands } = this.problem.rowsOf(cliques, this.level);
    const useful: number[] = [];
    for (let row = 0; row < demands.length; row++) {
      let slack = -demands[row];
      for (let at = bounds[row]; at < bounds[row + 1]; at++) {
        if (state[variables[at]] > 0) slack += coefficients?.[at] ?? 1;
      }
      for (let at = bounds[row]; at < bounds[row + 1]; at++) {
        if (state[variables[at]] !== 1 || slack >= (coefficients?.[at] ?? 1)) continue;
        state[variables[at]] = 2;
        if (useful.at(-1) !== row) useful.push(row);
      }
    }
    return useful;
  }

  /** The same as a list of cliques. */
  among(cliques: CliqueList): CliqueList {
    const starts = cliqueStarts(cliques);
    return listCliques(this.hear(cliques).map((place) => cliqueAt(cliques, starts[place])));
  }
}
