import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Graph } from "../../../core/graph/graph.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { Naming } from "../../../core/problems/naming.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import type { Answer, Findings } from "../../../io/findings.js";
import { temporaryFolder } from "../../support/cli.js";

export const HARBOUR = fileURLToPath(new URL("../../../examples/harbour.csv", import.meta.url));

/** Makes a run with a report, and returns its result and the report's path. */
export async function reported<Result>(start: (options: { report: string; workers: number }) => Promise<Result>) {
  const report = join(temporaryFolder(), "report.html");
  return { report, result: await start({ report, workers: 1 }) };
}

/** Findings with a given answer, for states in which a real run cannot be stopped reliably. */
export function findingsOf<A extends Answer>(graph: Graph, answer: Partial<A>, cliques: number[][] = []): Findings<A> {
  const history = [{ seconds: 0.1, budget: 3, lowerBound: 0, upperBound: 9, cuts: 0, foundBy: "degeneracy" }];
  const stats = { seconds: 2, cuts: cliques.length, treeNodes: 0, resumed: false, history };
  const ordering = orderGraph(graph);
  return {
    result: { status: "optimal", cliqueNumber: 8, warnings: [], stats, ...answer } as A,
    graph,
    ordering,
    naming: new Naming(graph, ordering, "vertices"),
    problem: new VertexProblem(ordering.graph, new Float64Array(graph.vertices).fill(1)),
    seconds: 2,
    wholeCost: graph.vertices,
    cliques: () => cliques.map((clique) => Uint32Array.from(clique, (v) => ordering.rank[v]).sort()),
  };
}
