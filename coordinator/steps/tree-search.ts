import { randomUUID } from "node:crypto";
import type { Question } from "../../core/certificate/proof.js";
import * as proto from "../../proto/index.js";
import type { Work } from "../../proto/operations.js";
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

/** Hands out the frontier's subtrees, has each returned leaf checked exactly, and refutes the question when none is left. */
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
    const { subtreesATask, subtreesAWorker, jobsAWorker } = this.run.parameters.tree;
    const { workers } = turn.capacity("branch");
    if (!turn.hasRoom("branch") || turn.running >= jobsAWorker * workers) return undefined;
    const tree = this.run.treeFor(this.rules.question());
    if (tree !== this.tree) this.waiting = [...tree.frontier.open.keys()];
    this.tree = tree;
    if (this.waiting.length === 0) return undefined;

    const ids = this.waiting.splice(-Math.min(subtreesATask, Math.ceil(this.waiting.length / workers))).reverse();
    const subtrees = ids.map((id) => new proto.Subtree({ id, decisions: [...(tree.frontier.open.get(id) ?? [])] }));
    const starved = workers > 1 && tree.frontier.open.size < subtreesAWorker * workers;
    const least = this.run.parameters.schedule.shortestSlice * 2 ** this.fruitless;
    return {
      ...this.rules.workOn({ question: new proto.Question(tree.question), subtrees }),
      seconds: Math.max(least, starved ? 0 : turn.slice),
      wanted: () => this.tree === tree,
      accept: (explored, { followWith }) => followWith(this.check(tree, subtrees, explored)),
    };
  }

  private check(tree: OpenTree, subtrees: proto.Subtree[], { pieces, candidate }: proto.Explored): Job<"checkPieces"> {
    if (candidate) this.candidates.offer(candidate, "branch and cut");
    const secret = randomUUID();
    return {
      operation: "checkPieces",
      request: new proto.CheckPieces({ question: new proto.Question(tree.question), subtrees, pieces, secret }),
      wanted: () => this.tree === tree,
      accept: (checked) => {
        rejectUnless(checked.secret === secret, "the check is not a checker's");
        rejectUnless(checked.fault === "", checked.fault);
        const hasGained = candidate || checked.pieces.some(({ nodes }) => nodes > 0);
        this.fruitless = hasGained ? 0 : Math.min(this.fruitless + 1, MOST_DOUBLINGS);
        this.commit(tree, subtrees, pieces, checked.pieces);
      },
    };
  }

  private commit(tree: OpenTree, subtrees: proto.Subtree[], pieces: Uint8Array[], checked: proto.CheckedPiece[]): void {
    const { run } = this;
    const { frontier, question } = tree;
    const fresh: number[] = [];
    for (const [i, { nodes, opened }] of checked.entries()) {
      if (nodes === 0) continue;
      for (const place of opened.keys()) fresh.push(frontier.nextId + place);
      run.onPiece?.(tree.id, pieces[i]);
      frontier.advance(
        subtrees[i].id,
        opened.map(({ decisions }) => decisions),
      );
      run.treeNodes += nodes;
    }
    const untouched = subtrees.map(({ id }) => id).filter((id) => frontier.open.has(id));
    this.waiting.push(...untouched.reverse(), ...fresh.reverse());
    if (frontier.open.size > 0) return;
    run.trees = run.trees.filter((other) => other !== tree);
    run.bounds.refute({ ...question, tree: tree.id }, "branch and cut");
  }
}
