import { ProofError } from "../errors.js";
import { type CliqueList, cliqueAt } from "../graph/cliques.js";
import type { Problem } from "../problem.js";
import type { Row } from "../rows/row.js";

/** A proof numbers the rows of its cliques in turn: all the forms of the first, then those of the second, and so on. */
export function rowAmong(
  problem: Problem,
  cliques: CliqueList,
  starts: readonly number[],
  level: number,
): (row: number) => Row {
  const { forms } = problem;
  return (row) => {
    const start: number | undefined = starts[Math.floor(row / forms)];
    if (start === undefined) throw new ProofError(`there is no clique ${Math.floor(row / forms)}`);
    return problem.rowOf(cliqueAt(cliques, start), level, row % forms);
  };
}
