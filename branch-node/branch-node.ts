import { reduceGraph } from "../core/graph/reduce.js";
import { isDense } from "../core/kernel/search.js";
import { Tree } from "../core/tree/tree.js";
import { TreeMemory } from "../core/tree/tree-memory.js";
import { Candidate, type Explore, Explored } from "../proto/index.js";
import { toPiece } from "../proto/pieces.js";
import { required } from "../proto/validate.js";
import type { Assignment, Outcome, Workspace } from "../runtime/assignment.js";

/**
 * Reducing a graph takes one or two microseconds an edge, and speeds up only the clique searches, which are a small part of
 * a tree's time. So it waits until the trees have taken ten times that.
 */
const SECONDS_PER_EDGE = 2e-5;

/** Searches the subtrees that it is handed, with its own copy of the master. */
export class BranchNode {
  private held: { memory: TreeMemory; reducedFor: number | undefined } | undefined;
  private unreduced: TreeMemory | undefined;
  private tree: Tree | undefined;
  /** Seconds. */
  private worked = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly secondsPerEdge = SECONDS_PER_EDGE,
  ) {}

  async explore(request: Explore, assignment: Assignment): Promise<Outcome<Explored>> {
    const { level, budget } = required(request.question, "question");
    const tree = this.treeAt(level);
    tree.pool.addCliques(await assignment.newCuts(this));
    const started = assignment.meter.seconds;
    const explored = new Explored({ pieces: [] });
    for (const { id, decisions } of request.subtrees) {
      const { piece, policy, searched } = await tree.explore(id, decisions, budget, assignment);
      explored.pieces.push(toPiece(piece));
      if (policy) explored.candidate = new Candidate({ level, policy, searched });
      if (policy || assignment.shouldPause()) break;
    }
    this.worked += assignment.meter.seconds - started;
    return { answer: explored };
  }

  dispose(): void {
    this.tree?.dispose();
    this.tree = undefined;
  }

  private treeAt(level: number): Tree {
    const memory = this.memoryFor(level);
    if (this.tree?.level === level && this.tree.kernel === memory.kernel) return this.tree;
    this.dispose();
    this.tree = new Tree(memory.kernel, level, this.workspace.meter, memory);
    return this.tree;
  }

  /** A graph reduced for one level serves those above it. When another graph is needed, the pool moves to its kernel. */
  private memoryFor(level: number): TreeMemory {
    const { held } = this;
    const { kernel } = this.workspace;
    const { graph, costs } = kernel;
    const reduce = this.worked > this.secondsPerEdge * graph.edges && !isDense(graph, level);
    if (held && (held.reducedFor === undefined ? !reduce : held.reducedFor <= level)) return held.memory;
    if (!reduce) this.unreduced ??= new TreeMemory(kernel);
    const memory = (!reduce && this.unreduced) || new TreeMemory(kernel.sibling(reduceGraph(graph, level), costs));
    if (held) memory.pool.addCliques(held.memory.pool.cliques());
    this.held = { memory, reducedFor: reduce ? level : undefined };
    return memory;
  }
}
