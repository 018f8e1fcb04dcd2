import { OPEN, type RankCut } from "../certificate/proof.js";
import { renumberPiece } from "../certificate/renumber.js";
import { listCliques } from "../graph/cliques.js";
import type { Duals } from "../kernel/ascent.js";
import type { Control } from "../kernel/control.js";
import type { Point } from "../kernel/point.js";
import { problemAmong } from "../problems/kinds.js";
import { type Random, randomFrom } from "../random.js";
import { rankRow } from "../rows/cuts.js";
import type { LevelPool } from "../rows/level-pool.js";
import { type Rows, tableOf } from "../rows/row.js";
import { Tree } from "../tree/tree.js";
import { type Workspace, workspaceFor } from "../workspace.js";
import { Clusters } from "./cluster.js";
import type { Separator } from "./separator.js";

/** Some vertices, which ascend, with a whole weight for each that may go, and the known cliques among them by their places. */
interface Subgraph {
  readonly vertices: number[];
  readonly weights: Float64Array;
  readonly cliques: Uint32Array[];
}

/** Rank cuts: what a small subgraph costs, at prices that the LP's multipliers set, as a tree of its own shows. */
export class RankSeparator implements Separator {
  private readonly random: Random;

  constructor(
    private readonly workspace: Workspace,
    private readonly pool: LevelPool,
  ) {
    this.random = randomFrom(workspace.seed);
  }

  *separate(point: Point, duals: Duals, control: Control): Generator<Rows> {
    const { problem, parameters } = this.workspace;
    if (problem.kind === "edges") return;
    const clusters = new Clusters(this.pool, point, duals, parameters.roundingCuts.nearlyWhole);
    const { removed } = clusters;
    for (let tried = 0; tried < parameters.rankCuts.tries; tried++) {
      const subgraph = this.choose(clusters);
      const paid = subgraph.vertices.reduce(
        (sum, v, i) => sum + (removed[v] > 0 ? removed[v] * subgraph.weights[i] : 0),
        0,
      );
      const cut = subgraph.cliques.length > 0 ? this.prove(subgraph, paid, control) : undefined;
      yield tableOf(cut ? [rankRow(cut)] : []);
    }
  }

  /**
   * A vertex weighs what the rows outside have left of its cost. At those prices the point is the subgraph's cheapest too, so
   * whatever a whole policy must pay beyond it is added to the LP's bound.
   */
  private choose(clusters: Clusters): Subgraph {
    const { pool } = this;
    const { problem, parameters } = this.workspace;
    const { unit, heaviest } = parameters.rankCuts;
    const cluster = clusters.grow(parameters.rankCuts, this.random);
    const loads = clusters.loadsOutside(cluster);
    const weightOf = (v: number): number => {
      const left = (problem.costs[v] - (loads.get(v) ?? 0)) / problem.meanCost;
      return left === Infinity ? left : Math.min(heaviest, Math.round(unit * left));
    };
    const cliques = this.cliquesWithin(cluster, clusters);
    // A vertex that weighs nothing would be removed at once.
    const vertices = [...new Set(cliques.flatMap((clique) => [...clique]))]
      .filter((v) => weightOf(v) > 0)
      .sort((a, b) => a - b);
    const places = new Map(vertices.map((v, place) => [v, place]));
    return {
      vertices,
      weights: Float64Array.from(vertices, weightOf),
      cliques: cliques
        .map((clique) => clique.filter((v) => places.has(v)))
        .filter((clique) => problem.levelOf(clique) > pool.level)
        .map((clique) => clique.map((v) => places.get(v) as number)),
    };
  }

  /** The pool's cliques that have loose vertices, all of which lie inside. */
  private cliquesWithin(cluster: Set<number>, clusters: Clusters): Uint32Array[] {
    const { pool } = this;
    const { bounds, variables } = pool.table();
    const isWithin = (row: number): boolean => {
      let meets = false;
      for (let at = bounds[row]; at < bounds[row + 1]; at++) {
        if (!clusters.isLoose(variables[at])) continue;
        if (!cluster.has(variables[at])) return false;
        meets = true;
      }
      return meets;
    };
    const cliques: Uint32Array[] = [];
    for (let row = 0; row < bounds.length - 1; row++)
      if (isWithin(row) && pool.isClique(row)) cliques.push(variables.slice(bounds[row], bounds[row + 1]));
    this.workspace.meter.count(3 * variables.length);
    return cliques;
  }

  /** Refutes ever larger budgets above what the point has `paid`, while the trees stay small. */
  private prove({ vertices, weights, cliques }: Subgraph, paid: number, control: Control): RankCut | undefined {
    const { problem, parameters, meter, seed } = this.workspace;
    const { unit, margin, stride, mostNodes } = parameters.rankCuts;
    const { level } = this.pool;
    const own = problemAmong(problem, vertices, weights);
    const tree = new Tree(workspaceFor(own, parameters, meter, seed));
    tree.pool.addCliques(listCliques(cliques));
    const small = {
      shouldStop: () => control.shouldStop(),
      shouldPause: () => tree.nodes > mostNodes || control.shouldStop(),
    };
    let best: Pick<RankCut, "demand" | "proof"> | undefined;
    let upper = own.totalCost + 1;
    for (let budget = Math.floor(paid + margin * unit); budget < upper && budget >= (best?.demand ?? 0); ) {
      const { piece, policy } = tree.search(0, [], { level, budget }, small);
      if (policy && best) upper = own.costOf(policy);
      else if (piece.steps.some(({ kind }) => kind === OPEN)) break;
      else best = { demand: budget + 1, proof: piece };
      budget = Math.min(upper - 1, budget + Math.ceil(stride * unit));
    }
    const priced = vertices.flatMap((_, place) => (weights[place] < Infinity ? place : []));
    if (!best || priced.length === 0) return undefined;
    return {
      variables: priced.map((place) => vertices[place]),
      weights: priced.map((place) => weights[place]),
      demand: best.demand,
      proof: renumberPiece(best.proof, vertices),
    };
  }
}
