import { type CliqueList, eachClique } from "../graph/cliques.js";
import { coreSize, edgeInwards, endsOf } from "../graph/ordered.js";
import type { RowTable } from "../kernel/row-pool.js";
import type { Problem } from "../problem.js";
import { type Row, type Rows, tableOf } from "../rows/row.js";
import { Priced } from "./priced.js";

export function pairsAmong(vertices: number): number {
  return (vertices * (vertices - 1)) / 2;
}

/**
 * By Turán's theorem, the fewest edges that a clique must lose to come down to a level: those inside that many groups of
 * nearly equal size. A lone vertex is a clique too, so level 0 asks for more edges than there are.
 */
export function turanDemand(size: number, level: number): number {
  if (level === 0) return pairsAmong(size) + 1;
  const [each, larger] = [Math.floor(size / level), size % level];
  return each === 0 ? 0 : larger * pairsAmong(each + 1) + (level - larger) * pairsAmong(each);
}

function sizeWith(pairs: number): number {
  return Math.round((1 + Math.sqrt(1 + 8 * pairs)) / 2);
}

/** A variable is an edge, by its place in the graph's `inner`. So the edges of each core come first, as its vertices do. */
export class EdgeProblem extends Priced implements Problem {
  readonly kind = "edges";
  readonly forms = 1;
  readonly ceiling: number = this.graph.vertices === 0 ? 0 : this.graph.degeneracy + 1;

  levelOf(clique: Uint32Array): number {
    return clique.length;
  }

  sizeAt(level: number): number {
    return level;
  }

  /** Ascending: for each member in turn, its edges to the earlier ones. */
  edgesIn(clique: Uint32Array): Uint32Array {
    const { starts, inner } = this.graph;
    const edges = new Uint32Array(pairsAmong(clique.length));
    for (let j = 1, count = 0; j < clique.length; j++) {
      const end = starts[clique[j] + 1];
      for (let i = 0, at = starts[clique[j]]; i < j && at < end; at++) {
        if (inner[at] !== clique[i]) continue;
        edges[count++] = at;
        i++;
      }
    }
    return edges;
  }

  rowOf(clique: Uint32Array, level: number): Row {
    return {
      variables: this.edgesIn(clique),
      demand: turanDemand(clique.length, level),
      derivation: { kind: "clique", clique },
    };
  }

  rowsOf(cliques: CliqueList, level: number): Rows {
    return tableOf(
      [...eachClique(cliques)].filter(({ length }) => length > 1).map((clique) => this.rowOf(clique, level)),
    );
  }

  demandsAt({ bounds }: Pick<RowTable, "bounds">, level: number): Int32Array {
    return new Int32Array(bounds.length - 1).map((_, row) =>
      turanDemand(sizeWith(bounds[row + 1] - bounds[row]), level),
    );
  }

  cliqueOf(variables: Uint32Array): Uint32Array {
    const lastEdges = variables.subarray(1 - sizeWith(variables.length));
    return Uint32Array.of(...lastEdges.map((edge) => this.graph.inner[edge]), endsOf(this.graph, lastEdges[0])[1]);
  }

  removableAt(level: number): number[] {
    return this.removableAmong(this.edgesAt(level));
  }

  isPlainlyFeasible(level: number): boolean {
    return level >= this.ceiling || (level > 0 && !this.costs.subarray(0, this.edgesAt(level)).includes(Infinity));
  }

  /** Greedily, so a larger one may be left too. */
  remainsOf(policy: readonly number[]): (clique: Uint32Array) => Uint32Array {
    const removed = new Set(policy);
    return (clique) => {
      const left: number[] = [];
      for (const v of clique) if (left.every((u) => !removed.has(edgeInwards(this.graph, v, u)))) left.push(v);
      return Uint32Array.from(left);
    };
  }

  private edgesAt(level: number): number {
    return this.graph.starts[coreSize(this.graph, level)];
  }
}
