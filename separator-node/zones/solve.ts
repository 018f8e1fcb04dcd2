import type { ProofPiece } from "../../core/certificate/proof.js";
import { renumberCliques, renumberPiece, renumberVertices } from "../../core/certificate/renumber.js";
import { type CliqueList, joinLists } from "../../core/graph/cliques.js";
import { unionOf } from "../../core/graph/vertex-lists.js";
import { withoutPauses } from "../../core/kernel/control.js";
import { CliqueRelaxation } from "../../core/lp/clique-relaxation.js";
import type { Parameters } from "../../core/parameters.js";
import { Candidate, type SolveZone, toWords, ZoneSolved } from "../../proto/index.js";
import { toPiece } from "../../proto/pieces.js";
import type { Assignment, Outcome } from "../../runtime/assignment.js";
import { CheapPolicy } from "./cheap-policy.js";
import { cliquesIn, type OpenWindow, verticesIn, ZonedGraph } from "./zoned-graph.js";

/** In the whole graph's numbers. */
interface Solved {
  /** For the level, and then for the next one up. Fewer if the work was stopped, or protected vertices forbid one. */
  readonly policies: number[][];
  readonly cuts: CliqueList;
  readonly proof: ProofPiece;
  readonly least: number;
  /** No clique of the window is larger; infinite if that is not known. */
  readonly ceiling: number;
  readonly isTied: boolean;
}

/** The local search brings the LP its rows, and the LP's point guides the search. */
function searchAndRelax(
  search: CheapPolicy,
  relaxation: CliqueRelaxation,
  effort: number,
  parameters: Parameters,
): void {
  const { rounds, moves, guidedRounds, guidance, separatedEvery } = parameters.zones;
  let shared = 0;
  const relax = (): void => {
    while (shared < search.known.length) relaxation.learn(search.known[shared++]);
    relaxation.solve(effort);
    search.cover.guide(relaxation.point.removed(), guidance);
  };
  for (let round = 1, settlings = 0; round <= effort * rounds && settlings < effort; round++) {
    // Without repairs, the first round would bring a clique from nearly every anchor.
    const outcome = search.round(effort * moves, round === 1);
    if (outcome === "ended") break;
    if (outcome === "settled" && round > 1) settlings++;
    const separates = effort > 1 && round % separatedEvery === 0;
    if (round <= guidedRounds || separates) relax();
    if (separates) search.learn(relaxation.separate());
  }
  search.settle();
  relax();
}

function solveWindow({ window, workspace }: OpenWindow, request: SolveZone, task: Assignment): Solved {
  const { level, effort, largest } = request;
  const { vertices } = window;
  const control = withoutPauses(task);
  const search = new CheapPolicy(workspace, control);
  const relaxation = new CliqueRelaxation(workspace, level, window.guests, control);
  search.start(level, verticesIn(window, request.policy));
  search.learn(cliquesIn(window, toWords(request.cliques), level));
  searchAndRelax(search, relaxation, effort, task.parameters);

  // A zone that removes guests is tied to others, and the master may need all its cliques to settle them together.
  const guests = new Set(window.guests);
  const isTied =
    (search.best?.policy.filter((v) => guests.has(v)).length ?? 0) > task.parameters.zones.tiedFrom * search.cover.size;
  const found = [{ best: search.best, witnesses: isTied ? joinLists(search.known) : search.witnesses() }];
  if (search.best && request.alsoAbove) {
    search.start(level + 1, search.best.policy);
    search.round(task.parameters.zones.moves, true);
    search.settle();
    found.push({ best: search.best, witnesses: search.witnesses() });
  }
  // The matrices are built by now, so this costs next to nothing.
  const { search: exact, scratch } = workspace.kernel;
  const rising = exact.sweep(scratch.setPolicy([]), { goal: "largest", level: Math.max(level, largest) }, control);
  const { proof, least } = relaxation.leaf();
  return {
    policies: found.flatMap(({ best }) => (best ? [renumberVertices(best.policy, vertices)] : [])),
    cuts: renumberCliques(joinLists([...found.map(({ witnesses }) => witnesses), rising.cliques]), vertices),
    proof: renumberPiece(proof, vertices),
    least,
    ceiling: rising.finished && rising.clear ? rising.level : Infinity,
    isTied,
  };
}

/** A zone of several windows needs the policies of all, and takes the best one's bound. */
export function solveZone(request: SolveZone, task: Assignment): Outcome<ZoneSolved> {
  const { zone, level, alsoAbove } = request;
  const zoned = task.kept(ZonedGraph);
  let last: OpenWindow | undefined;
  const solved = Array.from(zoned.covering(zone, level), (open) => {
    last = open;
    return solveWindow(open, request, task);
  });
  // Joint rounds will come back to it.
  if (last && solved.length === 1 && solved[0].isTied) zoned.keep(zone, level, last);
  const count = Math.min(alsoAbove ? 2 : 1, ...solved.map(({ policies }) => policies.length));
  const policies = Array.from({ length: count }, (_, i) => {
    const policy = unionOf(solved.map((each) => each.policies[i]));
    return new Candidate({ level: level + i, policy, searched: true });
  });
  const [strongest] = solved.toSorted((a, b) => b.least - a.least);
  const ceiling = Math.min(task.problem.ceiling, Math.max(level, ...solved.map((each) => each.ceiling)));
  const answer = new ZoneSolved({ policies, proof: strongest && toPiece(strongest.proof), ceiling });
  return { cuts: joinLists(solved.map(({ cuts }) => cuts)), answer };
}
