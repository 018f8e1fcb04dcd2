import type { OpenTree } from "../../coordinator/open-tree.js";
import { TreeProgress } from "../../coordinator/tree-progress.js";
import { removes, variableOf } from "../../core/certificate/decisions.js";
import { Frontier } from "../../core/certificate/proof.js";
import { type Numbers, renumberDecisions } from "../../core/certificate/renumber.js";
import type { Problem } from "../../core/problem.js";
import type { Turns } from "../../core/tree/shape.js";
import { Question, SavedTree, Subtree } from "../../proto/index.js";
import { checkVariables, required } from "../../proto/validate.js";

export function saveTree({ id, question, frontier, progress }: OpenTree, toStored: Numbers): SavedTree {
  const open = Array.from(
    frontier.open,
    ([id, path]) => new Subtree({ id, decisions: renumberDecisions(path, toStored), turns: progress.turns.get(id) }),
  );
  return new SavedTree({
    id,
    question: new Question(question),
    nextSubtree: frontier.nextId,
    open,
    lean: progress.lean,
  });
}

/** Earlier versions do not tell branchings from fixings, so every decision counts as one. */
function turnsOf({ turns, decisions }: Subtree): Turns {
  const removals = decisions.filter(removes).length;
  return turns ?? { removals, keeps: decisions.length - removals };
}

/** Throws a `RejectedMessage` for one that is damaged. */
export function loadTree(saved: SavedTree, problem: Problem, toSolver: Numbers): OpenTree {
  const { level, budget } = required(saved.question, "question");
  const open = new Map(saved.open.map(({ id, decisions }) => [id, renumberDecisions(decisions, toSolver)]));
  for (const decisions of open.values()) checkVariables(decisions.map(variableOf), problem);
  const turns = new Map(saved.open.map((subtree) => [subtree.id, turnsOf(subtree)]));
  const progress = new TreeProgress(turns, saved.lean ?? undefined);
  return { id: saved.id, question: { level, budget }, frontier: new Frontier(open, saved.nextSubtree), progress };
}
