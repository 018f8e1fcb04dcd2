import { renumberCliques, renumberPiece, renumberVertices } from "../../core/certificate/renumber.js";
import { type CliqueList, keepWithin } from "../../core/graph/cliques.js";
import { orderedGraphOf } from "../../core/graph/ordered.js";
import { withoutPauses } from "../../core/kernel/control.js";
import { Cover } from "../../core/kernel/cover.js";
import { CliqueRelaxation } from "../../core/lp/clique-relaxation.js";
import { VertexProblem } from "../../core/problems/vertex-problem.js";
import { workspaceFor } from "../../core/workspace.js";
import { type JoinZones, ZonesJoined } from "../../proto/index.js";
import { toPiece } from "../../proto/pieces.js";
import type { Assignment, Outcome } from "../../runtime/assignment.js";

/** The vertices that lie in the cliques, ascending, and the place of each among them, or −1. */
function verticesOf(cliques: CliqueList, count: number): { vertices: number[]; places: Int32Array } {
  const places = new Int32Array(count).fill(-1);
  for (let at = 0; at < cliques.length; at += cliques[at] + 1) {
    for (let i = at + 1; i <= at + cliques[at]; i++) places[cliques[i]] = 0;
  }
  const vertices: number[] = [];
  for (let v = 0; v < count; v++) if (places[v] === 0) places[v] = vertices.push(v) - 1;
  return { vertices, places };
}

/** Its kernel knows only the vertices of the pool's cliques, and no edge, so the graph may have any size. */
export async function joinZones({ level, policy }: JoinZones, task: Assignment): Promise<Outcome<ZonesJoined>> {
  const { problem, parameters, meter, seed } = task;
  const { jointEffort, guidance, moves } = parameters.zones;
  const pool = await task.newCuts({}, { vertices: problem.graph.vertices });
  const { vertices, places } = verticesOf(pool, problem.graph.vertices);
  const edgeless = orderedGraphOf(new Uint32Array(vertices.length + 1), new Uint32Array(0));
  const costs = Float64Array.from(vertices, (v) => problem.costs[v]);
  const workspace = workspaceFor(new VertexProblem(edgeless, costs), parameters, meter, seed);
  const cliques = keepWithin(renumberCliques(pool, places), workspace.kernel.variables.count);
  const control = withoutPauses(task);

  const relaxation = new CliqueRelaxation(workspace, level, [], control);
  relaxation.learn(cliques);
  relaxation.solve(jointEffort);
  const cover = new Cover(workspace.kernel.variables);
  cover.reset(
    level,
    renumberVertices(policy, places).filter((place) => place >= 0),
    0,
  );
  cover.add(cliques);
  cover.guide(relaxation.point.removed(), guidance);
  if (cover.complete()) cover.improve(0, jointEffort * moves + cover.size, control);
  const proof = toPiece(renumberPiece(relaxation.leaf().proof, vertices));
  return { answer: new ZonesJoined({ policy: renumberVertices(cover.policy(), vertices), proof }) };
}
