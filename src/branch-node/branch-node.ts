import type { Assignment, Outcome } from "../bus/assignment.js";
import { reduceGraph } from "../graph/reduce.js";
import { Kernel } from "../kernel/kernel.js";
import { RowPool } from "../kernel/row-pool.js";
import { isDense } from "../kernel/search.js";
import { Tree } from "../master/tree.js";
import { Candidate, type Explore, Explored } from "../proto/index.js";
import { toPiece } from "../proto/pieces.js";
import { required } from "../proto/validate.js";

/** Searches the subtrees that it is handed, with its own copy of the master over the reduced graph. */
export class BranchNode {
  private reduced: { kernel: Kernel; level: number } | undefined;
  private tree: Tree | undefined;

  constructor(private readonly whole: Kernel) {}

  async explore(request: Explore, assignment: Assignment): Promise<Outcome> {
    const { level, budget } = required(request.question, "question");
    const tree = this.treeAt(level);
    tree.pool.add(await assignment.newCuts());
    const explored = new Explored({ pieces: [] });
    for (const { id, decisions } of request.subtrees) {
      const { piece, policy } = await tree.explore(id, decisions, budget, assignment);
      explored.pieces.push(toPiece(piece));
      if (policy) explored.candidate = new Candidate({ level, policy, searched: true });
      if (policy || assignment.shouldPause()) break;
    }
    return { explored };
  }

  dispose(): void {
    this.tree?.dispose();
    this.tree = undefined;
  }

  private treeAt(level: number): Tree {
    if (this.tree?.level === level) return this.tree;
    this.dispose();
    this.tree = new Tree(this.kernelFor(level), level);
    return this.tree;
  }

  /** A graph reduced for one level serves those above it. For a lower one, the pool moves to a new kernel. */
  private kernelFor(level: number): Kernel {
    if (this.reduced && this.reduced.level <= level) return this.reduced.kernel;
    const { graph, costs, seed } = this.whole;
    const dense = isDense(graph, level);
    const kernel = new Kernel(dense ? graph : reduceGraph(graph, level), costs, seed);
    if (this.reduced) new RowPool(kernel).add(new RowPool(this.reduced.kernel).cliques());
    this.reduced = { kernel, level: dense ? 0 : level };
    return kernel;
  }
}
