import { OPEN, type Question } from "../../core/certificate/proof.js";
import * as proto from "../../proto/index.js";
import type { Work } from "../../proto/operations.js";
import { fromPiece } from "../../proto/pieces.js";
import { rejectUnless } from "../../proto/validate.js";
import type { Candidates } from "../candidates.js";
import type { OpenTree, Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";

/** Of the time that a task gets. That is about an hour. */
const MOST_DOUBLINGS = 17;

/** What a method decides about its tree. */
export interface TreeRules {
  /** What the tree is to refute. It goes by confirmed bounds alone, and may fall while the tree grows. */
  question(): Question;
  workOn(request: { question: proto.Question; subtrees: proto.Subtree[] }): Work<"explore" | "exploreTheta">;
}

/** Hands out the frontier's subtrees, checks each returned leaf exactly, and refutes the question when none is left. */
export class TreeSearch implements Step {
  private tree: OpenTree | undefined;
  /** The subtrees that no task holds, the deepest last. Taking those first keeps the frontier small. */
  private waiting: number[] = [];
  /** Tasks in a row that ended before their first LP did. */
  private fruitless = 0;

  constructor(
    private readonly run: Run,
    private readonly candidates: Candidates,
    private readonly rules: TreeRules,
  ) {}

  update(): void {
    this.run.dropSpentTrees();
    if (this.tree && !this.run.trees.includes(this.tree)) this.tree = undefined;
  }

  next(turn: Turn): Job<"explore" | "exploreTheta"> | undefined {
    if (!turn.hasRoom("branch")) return undefined;
    const { subtreesATask, subtreesAWorker } = this.run.parameters.tree;
    const tree = this.run.treeFor(this.rules.question());
    if (tree !== this.tree) this.waiting = [...tree.frontier.open.keys()];
    this.tree = tree;
    if (this.waiting.length === 0) return undefined;

    const { workers } = turn.capacity("branch");
    const ids = this.waiting.splice(-Math.min(subtreesATask, Math.ceil(this.waiting.length / workers))).reverse();
    const subtrees = ids.map((id) => new proto.Subtree({ id, decisions: [...(tree.frontier.open.get(id) ?? [])] }));
    const starved = workers > 1 && tree.frontier.open.size < subtreesAWorker * workers;
    const least = this.run.parameters.schedule.shortestSlice * 2 ** this.fruitless;
    return {
      ...this.rules.workOn({ question: new proto.Question(tree.question), subtrees }),
      seconds: Math.max(least, starved ? 0 : turn.slice),
      wanted: () => this.tree === tree,
      accept: (explored) => this.accept(tree, subtrees, explored),
    };
  }

  private accept(tree: OpenTree, subtrees: readonly proto.Subtree[], explored: proto.Explored): void {
    const { run } = this;
    const { frontier, question } = tree;
    const checked = explored.pieces.map(fromPiece).map((piece, i) => {
      rejectUnless(piece.subtree === subtrees[i]?.id, "a piece belongs to another subtree");
      return { piece, opened: run.pieces.check(piece, subtrees[i].decisions, question) };
    });
    if (explored.candidate) this.candidates.offer(explored.candidate, "branch and cut");

    const advanced = checked.filter(({ piece }) => piece.steps[0].kind !== OPEN);
    const fresh: number[] = [];
    for (const { piece, opened } of advanced) {
      for (const i of opened.keys()) fresh.push(frontier.nextId + i);
      frontier.advance(piece.subtree, opened);
      run.treeNodes += piece.steps.length - opened.length;
      run.onPiece?.(tree.id, piece);
      // The cuts that closed one worker's nodes spare the others from searching for them.
      run.pool.add(piece.cliques);
    }
    const untouched = subtrees.map(({ id }) => id).filter((id) => frontier.open.has(id));
    this.waiting.push(...untouched.reverse(), ...fresh.reverse());
    this.fruitless = advanced.length > 0 || explored.candidate ? 0 : Math.min(this.fruitless + 1, MOST_DOUBLINGS);
    if (frontier.open.size > 0) return;
    run.trees = run.trees.filter((other) => other !== tree);
    run.bounds.refute({ ...question, tree: tree.id }, "branch and cut");
  }
}
