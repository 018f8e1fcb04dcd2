import type { Question } from "../../core/certificate/proof.js";
import type { Candidates } from "../candidates.js";
import type { OpenTree } from "../open-tree.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";
import { Exploration, type TreeOwner } from "./exploration.js";

/** What a method decides about its tree. */
export interface TreeRules extends Pick<TreeOwner, "workOn"> {
  /** What the tree is to refute. It goes by confirmed bounds alone, and may fall while the tree grows. */
  question(): Question;
}

/** Has the tree for a method's question searched, and refutes the question when no subtree is left. */
export class TreeSearch implements Step {
  private current: Exploration | undefined;

  constructor(
    private readonly run: Run,
    private readonly candidates: Candidates,
    private readonly rules: TreeRules,
  ) {}

  update(): void {
    this.run.dropSpentTrees();
    if (this.current && !this.run.trees.includes(this.current.tree)) this.current = undefined;
  }

  next(turn: Turn): Job | undefined {
    if (!turn.hasRoom("branch")) return undefined;
    const tree = this.run.treeFor(this.rules.question());
    if (tree !== this.current?.tree) this.current = this.explore(tree);
    return this.current.next(turn);
  }

  private explore(tree: OpenTree): Exploration {
    const { run } = this;
    const exploration: Exploration = new Exploration(run, tree, this.candidates, {
      workOn: this.rules.workOn,
      isWanted: () => this.current === exploration,
      keep: (piece, nodes) => {
        run.noteGrowth(tree, nodes);
        run.proofs.addPiece(tree, piece);
      },
      finish: () => {
        run.trees = run.trees.filter((other) => other !== tree);
        run.bounds.refute({ ...tree.question, tree: tree.id }, "branch and cut");
      },
    });
    return exploration;
  }
}
