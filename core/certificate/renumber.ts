import type { CliqueList } from "../graph/cliques.js";
import { keeping, removal, removes, variableOf } from "./decisions.js";
import { BRANCH, type Cut, isRank, type ProofPiece, type ProofStep } from "./proof.js";

/** The new number of each vertex, at its present one. */
export type Numbers = ArrayLike<number>;

/** Stands for a vertex that has no new number. No graph has it, so whatever checks the result refuses it. */
const NO_VERTEX = 2 ** 31 - 1;

function renumber(v: number, numbers: Numbers): number {
  return v < numbers.length ? numbers[v] : NO_VERTEX;
}

export function renumberVertices(vertices: readonly number[], numbers: Numbers): number[] {
  return vertices.map((v) => renumber(v, numbers));
}

export function renumberDecisions(decisions: readonly number[], numbers: Numbers): number[] {
  return decisions.map((decision) => (removes(decision) ? removal : keeping)(renumber(variableOf(decision), numbers)));
}

/** Each vertex keeps its place, so unless the numbers ascend, the cliques need `sortCliques` before they are used. */
export function renumberCliques(cliques: CliqueList, numbers: Numbers): CliqueList {
  const renumbered = new Uint32Array(cliques.length);
  for (let at = 0; at < cliques.length; ) {
    const end = Math.min(cliques.length, at + 1 + cliques[at]);
    renumbered[at] = cliques[at];
    for (at++; at < end; at++) renumbered[at] = renumber(cliques[at], numbers);
  }
  return renumbered;
}

/** Puts each clique's vertices in ascending order, in place. Cliques that are so already cost only a look. */
export function sortCliques(cliques: CliqueList): CliqueList {
  for (let at = 0; at < cliques.length; at += cliques[at] + 1) {
    const end = Math.min(cliques.length, at + 1 + cliques[at]);
    let next = at + 2;
    while (next < end && cliques[next - 1] < cliques[next]) next++;
    if (next < end) cliques.subarray(at + 1, end).sort();
  }
  return cliques;
}

/** The same proof about the renumbered graph, whose variables may have numbers of their own. Its cliques are as `renumberCliques` leaves them. */
export function renumberPiece(
  { subtree, cliques, cuts, steps }: ProofPiece,
  numbers: Numbers,
  variables = numbers,
): ProofPiece {
  const renumberStep = (node: ProofStep): ProofStep => ({
    kind: node.kind,
    variable: node.kind === BRANCH ? renumber(node.variable, variables) : 0,
    rows: node.rows,
    multipliers: node.multipliers,
    denominator: node.denominator,
    decisions: renumberDecisions(node.decisions, variables),
    shares: node.shares,
    cuts: node.cuts,
  });
  const renumberCut = (cut: Cut): Cut =>
    isRank(cut)
      ? {
          ...cut,
          variables: renumberVertices(cut.variables, variables),
          proof: renumberPiece(cut.proof, numbers, variables),
        }
      : { ...cut, struck: renumberVertices(cut.struck, variables) };
  return {
    subtree,
    cliques: renumberCliques(cliques, numbers),
    cuts: cuts?.map(renumberCut),
    steps: steps.map(renumberStep),
  };
}

/** Does `sortCliques` on all the piece's lists. */
export function sortPiece(piece: ProofPiece): ProofPiece {
  sortCliques(piece.cliques);
  for (const cut of piece.cuts ?? []) if (isRank(cut)) sortPiece(cut.proof);
  return piece;
}
