import { OPEN, type ProofPiece } from "../core/certificate/proof.js";
import { renumberCliques, renumberPiece, renumberVertices } from "../core/certificate/renumber.js";
import { CliqueChecker } from "../core/graph/cliques.js";
import { inducedGraph } from "../core/graph/induce.js";
import { VertexProblem } from "../core/problems/vertex-problem.js";
import { Tree } from "../core/tree/tree.js";
import { type Workspace, workspaceFor } from "../core/workspace.js";
import { type BoundRegion, Candidate, type Region, RegionBound, toWords } from "../proto/index.js";
import { toPiece } from "../proto/pieces.js";
import { rejectUnless, required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** A tree on a kernel of its own, which holds the region alone. */
function treeOf(whole: Workspace, { vertices, cliques: given }: Region): Tree {
  const { graph, costs } = whole.problem;
  const problem = new VertexProblem(
    inducedGraph(graph, vertices),
    Float64Array.from(vertices, (v) => costs[v]),
  );
  const places = new Uint32Array((vertices.at(-1) ?? -1) + 1).fill(vertices.length);
  for (const [place, v] of vertices.entries()) places[v] = place;
  const cliques = renumberCliques(toWords(given), places);
  rejectUnless(new CliqueChecker(problem.graph).firstFault(cliques) < 0, "a cut is not a clique of the region");
  const tree = new Tree(workspaceFor(problem, whole.parameters, whole.meter, whole.seed));
  tree.pool.addCliques(cliques);
  return tree;
}

/**
 * Refutes ever larger budgets for a region, until a policy meets the bound, the question's budget is passed, or time is
 * out. Each tree is far smaller than the next, so little is lost by starting afresh, and the last whole one is the proof.
 */
export async function boundRegion(request: BoundRegion, task: Assignment): Promise<Outcome<RegionBound>> {
  const region = required(request.region, "region");
  const question = required(request.question, "question");
  const { level } = question;
  const tree = treeOf(task, region);
  const { problem, kernel, parameters } = tree.workspace;
  let stride = Math.max(1, Math.floor(parameters.regions.stride * kernel.variables.meanCost));
  let { least } = required(region.bound, "bound");
  let proof: ProofPiece | undefined;
  let best: Candidate | undefined;
  let upper = Infinity;
  try {
    while (least < upper && least <= question.budget && !task.shouldPause()) {
      const budget = Math.min(question.budget, upper < Infinity ? upper - 1 : least - 1 + stride);
      const { piece, policy } = await tree.explore(0, [], { level, budget }, task);
      if (policy) {
        best = new Candidate({ level, policy: renumberVertices(policy, region.vertices) });
        upper = problem.costOf(policy);
      } else if (!piece.steps.some(({ kind }) => kind === OPEN)) {
        proof = piece;
        least = budget + 1;
        if (tree.pool.blocked((v) => problem.costs[v] === Infinity, kernel.scratch) !== undefined) stride = Infinity;
      }
    }
  } finally {
    tree.dispose();
  }
  const fields = { least, settled: least >= upper, best };
  return { answer: new RegionBound({ ...fields, proof: proof && toPiece(renumberPiece(proof, region.vertices)) }) };
}
