import { randomUUID } from "node:crypto";
import * as proto from "../../proto/index.js";
import type { Work } from "../../proto/operations.js";
import { rejectUnless, required } from "../../proto/validate.js";
import type { Candidates } from "../candidates.js";
import type { OpenTree } from "../open-tree.js";
import type { Run } from "../run.js";
import type { Job, Turn } from "../schedule/step.js";

/** Of the time that a task gets. That is about an hour. */
const MOST_DOUBLINGS = 17;

export type ExploreWork = Work<"explore" | "exploreTheta">;

/** Whoever wants a tree searched. */
export interface TreeOwner {
  workOn(request: { question: proto.Question; subtrees: proto.Subtree[] }): ExploreWork;
  isWanted(): boolean;
  /** Takes each checked piece, encoded, just before the frontier advances by it. */
  keep(piece: Uint8Array, nodes: number): void;
  /** No subtree is left. */
  finish(): void;
}

/** Hands out one tree's open subtrees, and advances its frontier by the pieces that a checker has found true. */
export class Exploration {
  /** The subtrees that no task holds, the next one last. As a rule that is the newest, whose LP is nearest to one just solved. */
  private readonly waiting: number[];
  /** Tasks in a row that ended before their first LP did. */
  private fruitless = 0;

  constructor(
    private readonly run: Run,
    readonly tree: OpenTree,
    private readonly candidates: Candidates,
    private readonly owner: TreeOwner,
  ) {
    this.waiting = [...tree.frontier.open.keys()];
  }

  next(turn: Turn): Job<ExploreWork["operation"]> | undefined {
    const { waiting, owner } = this;
    const { frontier, question } = this.tree;
    const { subtreesATask, subtreesAWorker, jobsAWorker, frontierAWorker } = this.run.parameters.tree;
    const { workers } = turn.capacity("branch");
    if (waiting.length === 0 || !turn.hasRoom("branch") || turn.running >= jobsAWorker * workers) return undefined;

    if (frontier.open.size > frontierAWorker * workers) this.putDeepestLast();
    const ids = waiting.splice(-Math.min(subtreesATask, Math.ceil(waiting.length / workers))).reverse();
    const subtrees = ids.map((id) => new proto.Subtree({ id, decisions: [...(frontier.open.get(id) ?? [])] }));
    const starved = workers > 1 && frontier.open.size < subtreesAWorker * workers;
    const least = this.run.parameters.schedule.shortestSlice * 2 ** this.fruitless;
    const seconds = Math.max(least, starved ? 0 : turn.slice);
    return {
      ...owner.workOn({ question: new proto.Question(question), subtrees }),
      seconds,
      wanted: () => owner.isWanted(),
      accept: (explored, { followWith }) => followWith(this.check(subtrees, explored, seconds)),
    };
  }

  /**
   * Newest first, each worker's large subtrees bury the others' small ones, and the frontier grows without end. Deepest
   * first, a task opens subtrees at some depth only when none that deep is waiting, and then at most two. So no depth gains
   * more than two for each task under way.
   */
  private putDeepestLast(): void {
    const { turns } = this.tree.progress;
    const depthOf = (id: number): number => (turns.get(id)?.removals ?? 0) + (turns.get(id)?.keeps ?? 0);
    this.waiting.sort((a, b) => depthOf(a) - depthOf(b));
  }

  private check(subtrees: proto.Subtree[], { pieces, candidate }: proto.Explored, seconds: number): Job<"checkPieces"> {
    if (candidate) this.candidates.offer(candidate, "branch and cut");
    const secret = randomUUID();
    return {
      operation: "checkPieces",
      request: new proto.CheckPieces({ question: new proto.Question(this.tree.question), subtrees, pieces, secret }),
      wanted: () => this.owner.isWanted(),
      accept: (checked, receipt) => {
        rejectUnless(checked.secret === secret, "the check is not a checker's");
        rejectUnless(checked.fault === "", checked.fault);
        const nodes = checked.pieces.reduce((sum, piece) => sum + piece.nodes, 0);
        receipt.gained(Math.min(1, nodes / (seconds * this.run.parameters.tree.hopefulNodes)));
        this.fruitless = candidate || nodes > 0 ? 0 : Math.min(this.fruitless + 1, MOST_DOUBLINGS);
        this.commit(subtrees, pieces, checked.pieces);
      },
    };
  }

  private commit(subtrees: proto.Subtree[], pieces: Uint8Array[], checked: proto.CheckedPiece[]): void {
    const { frontier, progress } = this.tree;
    const fresh: number[] = [];
    for (const [i, { nodes, opened, lean }] of checked.entries()) {
      if (nodes === 0) continue;
      const { id } = subtrees[i];
      const ways = opened.map(({ turns }) => required(turns, "turns"));
      for (const place of opened.keys()) fresh.push(frontier.nextId + place);
      this.owner.keep(pieces[i], nodes);
      progress.advance(id, frontier.nextId, ways, required(lean, "lean"));
      frontier.advance(
        id,
        opened.map(({ decisions }) => decisions),
      );
    }
    const untouched = subtrees.map(({ id }) => id).filter((id) => frontier.open.has(id));
    this.waiting.push(...untouched.reverse(), ...fresh.reverse());
    if (frontier.open.size === 0) this.owner.finish();
  }
}
