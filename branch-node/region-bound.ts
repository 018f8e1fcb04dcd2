import { keeping, removal, removes, vertexOf } from "../core/certificate/decisions.js";
import { OPEN, type ProofPiece } from "../core/certificate/proof.js";
import { CliqueChecker, type CliqueList } from "../core/graph/cliques.js";
import { inducedGraph } from "../core/graph/induce.js";
import { Tree } from "../core/tree/tree.js";
import { type BoundRegion, Candidate, type Region, RegionBound, toWords } from "../proto/index.js";
import { toPiece } from "../proto/pieces.js";
import { demand, required } from "../proto/validate.js";
import type { Assignment, Outcome, Workspace } from "../runtime/assignment.js";

/** Each tree aims this many mean costs above the last, and at least 1. */
const STRIDE = 0.5;

function renumberCliques(cliques: CliqueList, number: (v: number) => number): CliqueList {
  let nextSize = 0;
  return cliques.map((word, at) => {
    if (at < nextSize) return number(word);
    nextSize += word + 1;
    return word;
  });
}

function renumberPiece({ cliques, steps }: ProofPiece, vertices: readonly number[]): ProofPiece {
  const renumber = (decision: number): number => (removes(decision) ? removal : keeping)(vertices[vertexOf(decision)]);
  return {
    subtree: 0,
    cliques: renumberCliques(cliques, (v) => vertices[v]),
    steps: steps.map((node) => ({ ...node, vertex: vertices[node.vertex], decisions: node.decisions.map(renumber) })),
  };
}

/** A tree on a kernel of its own, which holds the region alone. */
function treeOf({ kernel: whole, meter }: Workspace, region: Region, level: number): Tree {
  const places = new Map(region.vertices.map((v, place) => [v, place]));
  const graph = inducedGraph(whole.graph, places);
  const cliques = renumberCliques(toWords(region.cliques), (v) => places.get(v) ?? graph.vertices);
  demand(new CliqueChecker(graph).firstFault(cliques) < 0, "a cut is not a clique of the region");
  const costs = Float64Array.from(region.vertices, (v) => whole.costs[v]);
  const tree = new Tree(whole.sibling(graph, costs), level, meter);
  tree.pool.addCliques(cliques);
  return tree;
}

/**
 * Refutes ever larger budgets for a region, until a policy meets the bound, the question's budget is passed, or time is
 * out. Each tree is far smaller than the next, so little is lost by starting afresh, and the last whole one is the proof.
 */
export async function boundRegion(request: BoundRegion, control: Assignment): Promise<Outcome<RegionBound>> {
  const region = required(request.region, "region");
  const question = required(request.question, "question");
  const { vertices } = region;
  const { level } = question;
  const tree = treeOf(control, region, level);
  const isProtected = (v: number): boolean => tree.kernel.costs[v] === Infinity;
  let stride = Math.max(1, Math.floor(STRIDE * tree.kernel.vertices.meanCost));
  let { least } = required(region.bound, "bound");
  let proof: ProofPiece | undefined;
  let best: Candidate | undefined;
  let upper = Infinity;
  try {
    while (least < upper && least <= question.budget && !control.shouldPause()) {
      const budget = Math.min(question.budget, upper < Infinity ? upper - 1 : least - 1 + stride);
      const { piece, policy } = await tree.explore(0, [], budget, control);
      if (policy) {
        best = new Candidate({ level, policy: policy.map((v) => vertices[v]) });
        upper = policy.reduce((total, v) => total + tree.kernel.costs[v], 0);
      } else if (!piece.steps.some(({ kind }) => kind === OPEN)) {
        proof = piece;
        least = budget + 1;
        if (tree.pool.blocked(isProtected, tree.kernel.scratch) !== undefined) stride = Infinity;
      }
    }
  } finally {
    tree.dispose();
  }
  const answer = new RegionBound({
    least,
    settled: least >= upper,
    best,
    proof: proof && toPiece(renumberPiece(proof, vertices)),
  });
  return { answer };
}
