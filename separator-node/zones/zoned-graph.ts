import { CliqueChecker, type CliqueList, eachClique, joinLists, listCliques } from "../../core/graph/cliques.js";
import { placeIn } from "../../core/graph/vertex-lists.js";
import { type Window, Windows } from "../../core/graph/windows.js";
import { VertexProblem } from "../../core/problems/vertex-problem.js";
import { type Workspace, workspaceFor } from "../../core/workspace.js";
import { required } from "../../proto/validate.js";

/** A window, and the problem within it. */
export interface OpenWindow {
  readonly window: Window;
  readonly workspace: Workspace;
}

/** What a separator keeps between tasks on a graph with zones. */
export class ZonedGraph {
  readonly windows: Windows;
  /** By zone, all for one level. A kernel has its matrices and knows which anchors are clear, so a second task is quick. */
  private readonly kept = new Map<number, OpenWindow>();
  private keptLevel = -1;

  constructor(private readonly whole: Workspace) {
    const { problem, parameters, meter } = whole;
    const zoning = required(problem.graph.zoning, "graph with zones");
    this.windows = new Windows(problem.graph, zoning, parameters.zones.mostWindowEdges, meter);
  }

  /** The zone's windows for the level, of which one that was kept comes back as it was left. */
  *covering(zone: number, level: number): Generator<OpenWindow> {
    const known = level === this.keptLevel ? this.kept.get(zone) : undefined;
    if (known) yield known;
    else for (const window of this.windows.covering(zone, level)) yield { window, workspace: this.open(window) };
  }

  /** Call with a zone's only window. The zones come round in turn, so when there is no room the earlier ones stay. */
  keep(zone: number, level: number, open: OpenWindow): void {
    const { kept } = this;
    if (level !== this.keptLevel) kept.clear();
    this.keptLevel = level;
    kept.set(zone, open);
    const bytes = [...kept.values()].reduce((sum, { workspace }) => sum + workspace.kernel.bytes, 0);
    if (bytes > 8 * this.whole.parameters.kernel.cachedMatrixWords) kept.delete(zone);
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
