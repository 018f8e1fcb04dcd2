import { Frontier, type Question } from "../core/certificate/proof.js";
import { TreeProgress } from "./tree-progress.js";

/** A tree that is not finished. Its level and its budget may fall, since that leaves every piece valid. */
export interface OpenTree {
  readonly id: number;
  question: Question;
  readonly frontier: Frontier;
  readonly progress: TreeProgress;
}

export function newTree(id: number, question: Question, decisions: readonly number[] = []): OpenTree {
  return { id, question, frontier: new Frontier(new Map([[0, decisions]])), progress: new TreeProgress() };
}

/** The tree as it is now. */
export function copyOf({ id, question, frontier, progress }: OpenTree): OpenTree {
  return {
    id,
    question,
    frontier: new Frontier(new Map(frontier.open), frontier.nextId),
    progress: new TreeProgress(new Map(progress.turns), progress.lean),
  };
}
