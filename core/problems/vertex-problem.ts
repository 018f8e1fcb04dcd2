import { type CliqueList, cliqueStarts } from "../graph/cliques.js";
import type { RowTable } from "../kernel/row-pool.js";
import type { Problem } from "../problem.js";
import type { Row, Rows } from "../rows/row.js";
import { ByVertex } from "./priced.js";

/** A variable is a vertex, and a clique of q vertices must lose q − t of them to come down to level t. */
export class VertexProblem extends ByVertex implements Problem {
  readonly kind = "vertices";
  readonly forms = 1;
  readonly ceiling: number = this.graph.vertices === 0 ? 0 : this.graph.degeneracy + 1;

  sizeAt(level: number): number {
    return level;
  }

  levelOf(clique: Uint32Array): number {
    return clique.length;
  }

  rowOf(clique: Uint32Array, level: number): Row {
    return { variables: clique, demand: clique.length - level, derivation: { kind: "clique", clique } };
  }

  rowsOf(cliques: CliqueList, level: number): Rows {
    const starts = cliqueStarts(cliques);
    const bounds = new Uint32Array(starts.length + 1);
    const variables = new Uint32Array(cliques.length - starts.length);
    for (let row = 0; row < starts.length; row++) {
      bounds[row + 1] = bounds[row] + cliques[starts[row]];
      for (let at = bounds[row]; at < bounds[row + 1]; at++) variables[at] = cliques[at + row + 1];
    }
    return { bounds, variables, demands: this.demandsAt({ bounds }, level) };
  }

  demandsAt({ bounds }: Pick<RowTable, "bounds">, level: number): Int32Array {
    const demands = new Int32Array(bounds.length - 1);
    for (let row = 0; row < demands.length; row++) demands[row] = bounds[row + 1] - bounds[row] - level;
    return demands;
  }
}
