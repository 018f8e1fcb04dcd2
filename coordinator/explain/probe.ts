import { removes, variableOf } from "../../core/certificate/decisions.js";
import type { Question } from "../../core/certificate/proof.js";
import { Explore } from "../../proto/index.js";
import { Bounds } from "../bounds.js";
import { Candidates } from "../candidates.js";
import { LowestLevel } from "../goal.js";
import { policySearch } from "../methods/level/method.js";
import { newTree, type OpenTree } from "../open-tree.js";
import type { Plan } from "../plan.js";
import type { Run } from "../run.js";
import { Confirmer } from "../steps/confirmer.js";
import { Exploration } from "../steps/exploration.js";
import { Trimmer } from "../steps/trimmer.js";

/**
 * Asks whether a policy that agrees with some decisions also reaches the optimum. That is a subtree of the run's own
 * problem, so the workers keep their matrices, cuts and LPs from one such question to the next.
 */
export class Probe {
  readonly tree: OpenTree;
  private readonly goal: LowestLevel;
  private trimmer: Trimmer | undefined;

  /** `optimum` is the lowest level that the budget reaches. With `keepsProof`, the tree's pieces are recorded. */
  constructor(
    private readonly run: Run,
    optimum: Question,
    private readonly decisions: readonly number[],
    private readonly keepsProof = false,
  ) {
    this.tree = newTree(keepsProof ? ++run.lastTree : 0, optimum, decisions);
    this.goal = new LowestLevel(new Bounds(optimum.level + 1), optimum.budget);
    if (optimum.level > 0) this.goal.bounds.refute({ ...optimum, level: optimum.level - 1 }, "checkpoint");
  }

  /** A checked tree shows that there is no such policy. */
  get isRefuted(): boolean {
    return this.tree.frontier.open.size === 0;
  }

  /** It has no needless variable, so it may lack some that the decisions remove. */
  get policy(): readonly number[] | undefined {
    return this.trimmer?.finished ? this.goal.incumbent.policy : undefined;
  }

  /** For a policy that is known to reach the optimum, and only needs trimming. */
  startFrom(policy: readonly number[]): this {
    this.goal.bounds.reach(
      { level: this.tree.question.level, cost: this.run.problem.costOf(policy), policy },
      "checkpoint",
    );
    return this;
  }

  /** A plan that goes on from where the last one was cut short. */
  plan(): Plan {
    const { run, goal, tree } = this;
    const kept = new Set(this.decisions.filter((decision) => !removes(decision)).map(variableOf));
    const candidates = new Candidates(run, goal, kept);
    const isOpen = (): boolean => goal.upper > tree.question.level;
    const exploration = new Exploration(run, tree, candidates, {
      workOn: (fields) => ({ operation: "explore", request: new Explore(fields) }),
      isWanted: isOpen,
      keep: (piece, nodes) => {
        run.noteGrowth(tree, nodes);
        if (this.keepsProof) run.proofs.addPiece(tree, piece);
      },
      finish: () => {},
    });
    this.trimmer = new Trimmer(run, goal, candidates);
    const isDecided = (): boolean => this.isRefuted || this.policy !== undefined;
    return {
      entries: [
        { step: new Confirmer(run, goal, candidates, policySearch(run)) },
        { step: exploration, when: () => isOpen() && !candidates.best },
        { step: this.trimmer },
      ],
      get done(): boolean {
        return isDecided();
      },
    };
  }
}
