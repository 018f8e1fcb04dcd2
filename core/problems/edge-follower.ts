import type { CliqueList } from "../graph/cliques.js";
import { endsOf } from "../graph/ordered.js";
import type { Control } from "../kernel/control.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Point } from "../kernel/point.js";
import type { TabuRequest } from "../kernel/search.js";
import type { Parameters } from "../parameters.js";
import { type Random, randomFrom } from "../random.js";
import { type EdgeProblem, pairsAmong, turanDemand } from "./edge-problem.js";
import { PartsFollower } from "./follower.js";

export class EdgeFollower extends PartsFollower<EdgeProblem> {
  private readonly isCut: Uint8Array;
  private readonly cuts = new Set<number>();
  private readonly random: Random;

  constructor(problem: EdgeProblem, kernel: Kernel, parameters: Parameters, seed: number) {
    super(problem, kernel, parameters);
    this.isCut = new Uint8Array(problem.graph.edges);
    this.random = randomFrom(seed);
  }

  /** A fractional point is rounded at random. The less it removes of a clique, the likelier that one is left. */
  protected show({ presence }: Point, vertices: number, isFractional: boolean): void {
    const { isCut, cuts, remains } = this;
    const { graph } = this.problem;
    const end = graph.starts[vertices];
    const changed: number[] = [];
    for (let edge = 0; edge < end; edge++) {
      const left = presence[edge];
      const cut = left < 1 && left < (isFractional ? 1 - this.random() : 0.5);
      if (cut !== (isCut[edge] === 1)) changed.push(edge);
    }
    this.kernel.meter.count(end + 100 * changed.length);
    for (const edge of changed) {
      isCut[edge] ^= 1;
      if (!cuts.delete(edge)) cuts.add(edge);
      remains.setCut(...endsOf(graph, edge), isCut[edge] === 1);
    }
  }

  protected quickCliques(_: Point, request: TabuRequest, control: Control): CliqueList {
    const { search, byVertex } = this.kernel;
    const apart = [...this.cuts].flatMap((edge) => endsOf(this.problem.graph, edge));
    return search.tabu(byVertex.setPolicy([]), { ...request, apart }, control);
  }

  /** Peels off, again and again, the vertex that has lost the most of its edges. */
  protected mostViolatedPart(
    clique: Uint32Array,
    presence: Float32Array,
    level: number,
    margin: number,
  ): Uint32Array | undefined {
    const edges = this.problem.edgesIn(clique);
    const removed = (i: number, j: number): number => 1 - presence[edges[pairsAmong(Math.max(i, j)) + Math.min(i, j)]];
    const lost = new Float64Array(clique.length);
    for (let j = 1; j < clique.length; j++) {
      for (let i = 0; i < j; i++) {
        lost[i] += removed(i, j);
        lost[j] += removed(i, j);
      }
    }
    let total = lost.reduce((sum, each) => sum + each, 0) / 2;
    let [most, peeledAtBest] = [Math.max(margin, turanDemand(clique.length, level) - total), 0];
    const peeled: number[] = [];
    for (let size = clique.length - 1; size > level && total > 0; size--) {
      const worst = lost.reduce((best, each, i) => (each > lost[best] ? i : best), 0);
      total -= lost[worst];
      lost[worst] = -Infinity;
      for (let i = 0; i < clique.length; i++) if (i !== worst) lost[i] -= removed(i, worst);
      peeled.push(clique[worst]);
      const violation = turanDemand(size, level) - total;
      if (violation > most + 1e-6) [most, peeledAtBest] = [violation, peeled.length];
    }
    const gone = new Set(peeled.slice(0, peeledAtBest));
    return gone.size > 0 ? clique.filter((v) => !gone.has(v)) : undefined;
  }

  protected lengthOfRow({ length }: Uint32Array): number {
    return pairsAmong(length);
  }
}
