import { CliqueChecker, type CliqueList, eachClique, joinLists, listCliques } from "../../core/graph/cliques.js";
import { placeIn } from "../../core/graph/vertex-lists.js";
import { type Window, Windows } from "../../core/graph/windows.js";
import { VertexProblem } from "../../core/vertex-problem.js";
import { type Workspace, workspaceFor } from "../../core/workspace.js";
import { required } from "../../proto/validate.js";

/** What a separator keeps between tasks on a graph with zones. A window and its kernel last for one task. */
export class ZonedGraph {
  readonly windows: Windows;

  constructor(private readonly whole: Workspace) {
    const { problem, parameters, meter } = whole;
    const zoning = required(problem.graph.zoning, "graph with zones");
    this.windows = new Windows(problem.graph, zoning, parameters.zones.mostWindowEdges, meter);
  }

  /** The problem within a window, with a kernel of its own. */
  open({ graph, vertices, guests }: Window): Workspace {
    const { problem, parameters, meter, seed } = this.whole;
    const costs = new Float64Array(vertices.length);
    for (let v = 0; v < costs.length; v++) costs[v] = problem.costs[vertices[v]];
    const workspace = workspaceFor(new VertexProblem(graph, costs), parameters, meter, seed);
    workspace.kernel.search.passOver(guests);
    return workspace;
  }
}

/** The window's numbers for those of the vertices that it has. */
export function verticesIn({ vertices }: Pick<Window, "vertices">, given: ArrayLike<number>): number[] {
  return Array.from(given, (v) => placeIn(vertices, v)).filter((place) => place >= 0);
}

/** What the window has of each clique, if that is a clique there and above the level. */
export function cliquesIn(window: Window, cliques: CliqueList, level: number): CliqueList {
  const checker = new CliqueChecker(window.graph);
  const inside = Array.from(eachClique(cliques), (clique) => listCliques([verticesIn(window, clique)]));
  return joinLists(inside.filter((list) => list[0] > level && checker.firstFault(list) < 0));
}
