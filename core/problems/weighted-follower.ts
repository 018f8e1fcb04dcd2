import { type CliqueList, eachClique, listCliques } from "../graph/cliques.js";
import type { Control } from "../kernel/control.js";
import type { Point } from "../kernel/point.js";
import type { TabuRequest } from "../kernel/search.js";
import { largestCoefficient, slackOf } from "../rows/row.js";
import { PartsFollower } from "./follower.js";
import type { WeightedProblem } from "./weighted-problem.js";

export class WeightedFollower extends PartsFollower<WeightedProblem> {
  /** What was last shown of each vertex's weight. For a policy these are whole, and the search adds them up exactly. */
  private readonly shown = new Float64Array(this.problem.graph.vertices);
  private readonly heaviest = this.problem.weights.reduce((a, b) => Math.max(a, b), 1);

  protected show({ presence }: Point, vertices: number, isFractional: boolean): void {
    const { shown } = this;
    const { weights } = this.problem;
    const changed: number[] = [];
    for (let v = 0; v < vertices; v++) {
      const left = weights[v] * (isFractional ? Math.max(0, Math.min(1, presence[v])) : Math.round(presence[v]));
      if (left !== shown[v]) changed.push(v);
      shown[v] = left;
    }
    this.kernel.meter.count(2 * vertices);
    for (const v of changed) this.remains.setWeight(v, shown[v]);
  }

  /** The tabu search rounds the weights, so its cliques are weighed again. */
  protected quickCliques(_: Point, request: TabuRequest, control: Control): CliqueList {
    const { shown, heaviest } = this;
    const { search, byVertex } = this.kernel;
    byVertex.presence.set(shown.map((weight) => weight / heaviest));
    const level = this.problem.sizeAt(request.level);
    const found = search.tabu(
      byVertex,
      { ...request, level, margin: (request.level + 0.5) / heaviest - level },
      control,
    );
    return listCliques(
      [...eachClique(found)].filter((clique) => clique.reduce((sum, v) => sum + shown[v], 0) > request.level),
    );
  }

  /** Leaves out the vertices of which most is removed. The excess falls with them, and caps the others' coefficients. */
  protected mostViolatedPart(
    clique: Uint32Array,
    presence: Float32Array,
    level: number,
    margin: number,
  ): Uint32Array | undefined {
    const { problem } = this;
    const violationOf = (part: Uint32Array): number => {
      const rows = [0, 1].map((form) => problem.rowOf(part, level, form));
      return Math.max(...rows.map((row) => -slackOf(row, (v) => 1 - presence[v]) / largestCoefficient(row)));
    };
    let [part, best, most] = [clique, clique, Math.max(margin, violationOf(clique))];
    for (const gone of clique.filter((v) => presence[v] < 1).sort((u, v) => presence[u] - presence[v])) {
      if (problem.levelOf(part) - problem.weights[gone] <= level) continue;
      part = part.filter((v) => v !== gone);
      const violation = violationOf(part);
      if (violation > most + 1e-6) [best, most] = [part, violation];
    }
    return best === clique ? undefined : best;
  }

  protected lengthOfRow({ length }: Uint32Array): number {
    return 2 * length;
  }
}
