import { type CliqueList, cliqueStarts, listCliques } from "../graph/cliques.js";
import { RowPool, type RowTable } from "../kernel/row-pool.js";

function demandsAt(bounds: Uint32Array, level: number): Int32Array {
  const demands = new Int32Array(bounds.length - 1);
  for (let row = 0; row < demands.length; row++) demands[row] = bounds[row + 1] - bounds[row] - level;
  return demands;
}

/** The rows that bring each clique down to the level. */
export function cliqueRows(cliques: CliqueList, level: number): RowTable {
  const starts = cliqueStarts(cliques);
  const bounds = new Uint32Array(starts.length + 1);
  const variables = new Uint32Array(cliques.length - starts.length);
  for (let row = 0; row < starts.length; row++) {
    bounds[row + 1] = bounds[row] + cliques[starts[row]];
    for (let at = bounds[row]; at < bounds[row + 1]; at++) variables[at] = cliques[at + row + 1];
  }
  return { bounds, variables, demands: demandsAt(bounds, level) };
}

/** A pool whose rows are all those of cliques, at one level. */
export class CliquePool extends RowPool {
  private level = 0;

  setLevel(level: number): void {
    if (level !== this.level) this.setDemands(demandsAt(this.table().bounds, level));
    this.level = level;
  }

  addCliques(cliques: CliqueList): void {
    this.add(cliqueRows(cliques, this.level));
  }

  cliques(): CliqueList {
    const { variables, bounds } = this.table();
    return listCliques(Array.from({ length: this.size }, (_, row) => variables.subarray(bounds[row], bounds[row + 1])));
  }
}
