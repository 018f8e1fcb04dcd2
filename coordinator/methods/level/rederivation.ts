import type { Question } from "../../../core/certificate/proof.js";
import { Explore } from "../../../proto/index.js";
import { Bounds } from "../../bounds.js";
import { Candidates } from "../../candidates.js";
import { LowestLevel } from "../../goal.js";
import { copyOf, type OpenTree } from "../../open-tree.js";
import type { Plan } from "../../plan.js";
import type { Run } from "../../run.js";
import type { Entry } from "../../schedule/step.js";
import { Confirmer } from "../../steps/confirmer.js";
import { Exploration } from "../../steps/exploration.js";
import { policySearch } from "./method.js";

/** Pieces wait in memory for the certificate's writer. */
const BATCH_BYTES = 2 ** 22;

/**
 * Searches again the subtrees of a finished tree whose pieces were not kept. The plan is done whenever it has a batch of
 * pieces, and is followed again once that has been taken.
 */
export class Rederivation implements Plan {
  readonly entries: readonly Entry[];
  isFinished = false;
  private readonly batch: Uint8Array[] = [];

  constructor(run: Run, cutOff: OpenTree, question: Question) {
    const tree = { ...copyOf(cutOff), question };
    // The tree may come upon policies that only seem to reach the level. To this goal they are worth refuting.
    const goal = new LowestLevel(new Bounds(question.level + 1), question.budget);
    const candidates = new Candidates(run, goal);
    const exploration = new Exploration(run, tree, candidates, {
      workOn: (fields) => ({ operation: "explore", request: new Explore(fields) }),
      isWanted: () => true,
      keep: (piece, nodes) => {
        run.noteGrowth(tree, nodes);
        this.batch.push(piece);
      },
      finish: () => {
        this.isFinished = true;
      },
    });
    this.entries = [
      { step: new Confirmer(run, goal, candidates, policySearch(run)) },
      { step: exploration, when: () => !candidates.best },
    ];
  }

  get done(): boolean {
    return this.isFinished || this.batch.reduce((bytes, { length }) => bytes + length, 0) >= BATCH_BYTES;
  }

  /** In the order in which a `Frontier` takes them, after the pieces that were kept. */
  takeBatch(): Uint8Array[] {
    return this.batch.splice(0);
  }
}
