import { profileOf } from "../core/parameters.js";
import { Tree } from "../core/tree/tree.js";
import type { Workspace } from "../core/workspace.js";
import { Candidate, type Explore, Explored } from "../proto/index.js";
import { encodePiece } from "../proto/pieces.js";
import { required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** A row that makes a node infeasible gets a multiplier above the budget, and that times a cut's length must stay exact. */
const MOST_COST_WITH_CUTS = 2 ** 30;

/** Searches the subtrees that it is handed, with its own copy of the pool and its own LP. */
export class BranchNode {
  private readonly tree: Tree;

  constructor(workspace: Workspace) {
    this.tree = new Tree(workspace);
  }

  async explore(request: Explore, task: Assignment): Promise<Outcome<Explored>> {
    const { tree } = this;
    const question = required(request.question, "question");
    tree.pool.addCliques(await task.newCuts(this, { newest: profileOf(task, question.level).sharedWords }));
    tree.setLevel(question.level);
    if (task.problem.totalCost <= MOST_COST_WITH_CUTS)
      for (const leaf of await task.newLeaves(this, question.level, 1)) tree.pool.addLeaf(leaf);
    const answer = new Explored({ pieces: [] });
    for (const { id, decisions } of request.subtrees) {
      const { piece, policy, searched } = await tree.explore(id, decisions, question, task);
      answer.pieces.push(encodePiece(piece));
      if (policy) answer.candidate = new Candidate({ level: question.level, policy, searched });
      if (policy || task.shouldPause()) break;
    }
    return { answer };
  }

  dispose(): void {
    this.tree.dispose();
  }
}
