import { LEAF, OPEN } from "../../core/certificate/proof.js";
import { Explore, Question, type Report, Subtree, type Theta } from "../../proto/index.js";
import { fromPiece } from "../../proto/pieces.js";
import { demand, required } from "../../proto/validate.js";
import type { Goal } from "../goal.js";
import type { OpenTree, Run } from "../run.js";
import type { Job, Room, Source } from "../schedule/job.js";
import type { Confirmer } from "./confirmer.js";

const MOST_SUBTREES = 32;
/** The search goes back to the shallowest subtree after this many leaves, while the frontier is small. */
const RESTARTS = { afterLeaves: 10, mostOpen: 1000 };
/** While workers lack subtrees, tasks come back this soon to share theirs. */
const SHARING_SECONDS = 0.02;

/** Hands out the frontier's subtrees, checks each returned leaf exactly, and refutes the level when none is left. */
export class TreeSearch implements Source {
  readonly weight = 1;
  private tree: OpenTree | undefined;
  /** The subtrees that no task holds, the deepest last. Taking those first keeps the frontier small. */
  private waiting: number[] = [];
  /** Since the last restart. */
  private leaves = 0;
  /** Doubles while tasks end before their first LP does. */
  private leastSeconds = SHARING_SECONDS;
  private begunAt = 0;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
    private readonly mayStart: () => boolean,
    /** Makes it the published method's search: one tree, just below the upper bound, whose level falls with that. */
    private readonly theta?: Theta,
  ) {}

  /** How long a tree at the level has been under way. */
  secondsAt(level: number): number {
    return this.tree?.question.level === level ? (performance.now() - this.begunAt) / 1000 : 0;
  }

  next(room: Room): Job | undefined {
    const { goal, run } = this;
    const best = this.confirmer.inSight;
    if (best <= goal.lower) return undefined;
    // Only a confirmed incumbent may lower the budget: a refuted one would leave the tree proving too little.
    const { theta } = this;
    const question = theta ? goal.question(goal.upper - 1) : goal.treeQuestion(goal.upper);
    if (!theta && this.tree?.question.level !== question.level) this.tree = undefined;
    if (best < goal.upper && goal.fixedLevel) return undefined;
    if (!room("branch") || !(this.tree || this.mayStart())) return undefined;
    const tree = theta ? run.fallingTreeFor(question) : run.treeFor(question);
    if (tree !== this.tree) {
      this.waiting = [...tree.frontier.open.keys()];
      this.begunAt = performance.now();
    }
    this.tree = tree;
    if (this.waiting.length === 0) return undefined;

    const { workers } = run.surroundings.capacity("branch");
    if (!theta) this.restartIfStuck(tree);
    const ids = this.waiting.splice(-Math.min(MOST_SUBTREES, Math.ceil(this.waiting.length / workers))).reverse();
    const subtrees = ids.map((id) => new Subtree({ id, decisions: [...(tree.frontier.open.get(id) ?? [])] }));
    const starved = workers > 1 && tree.frontier.open.size < 2 * workers;
    return {
      role: "branch",
      work: {
        explore: new Explore({ question: new Question(question), subtrees, theta }),
        floor: goal.question(goal.lower).level,
      },
      seconds: Math.max(this.leastSeconds, starved ? 0 : run.slice),
      wanted: () => this.tree === tree,
      accept: (report) => this.accept(tree, subtrees, report),
    };
  }

  /** A dive that went wrong near the top would search below its mistake for long, while a policy may lie beside it. */
  private restartIfStuck({ frontier }: OpenTree): void {
    if (frontier.open.size > RESTARTS.mostOpen || this.leaves < RESTARTS.afterLeaves) return;
    const depths = this.waiting.map((id) => frontier.open.get(id)?.length ?? 0);
    this.leaves = 0;
    this.waiting.push(...this.waiting.splice(depths.indexOf(Math.min(...depths)), 1));
  }

  private accept(tree: OpenTree, subtrees: readonly Subtree[], report: Report): void {
    const { run } = this;
    const { frontier, question } = tree;
    const explored = required(report.explored, "exploration");
    const checked = explored.pieces.map(fromPiece).map((piece, i) => {
      demand(piece.subtree === subtrees[i]?.id, "a piece belongs to another subtree");
      return { piece, opened: run.pieces.check(piece, subtrees[i].decisions, question) };
    });
    if (explored.candidate) this.confirmer.offer(explored.candidate, "branch and cut");

    const advanced = checked.filter(({ piece }) => piece.steps[0].kind !== OPEN);
    const fresh: number[] = [];
    for (const { piece, opened } of advanced) {
      for (const i of opened.keys()) fresh.push(frontier.nextId + i);
      frontier.advance(piece.subtree, opened);
      run.treeNodes += piece.steps.length - opened.length;
      this.leaves += piece.steps.filter(({ kind }) => kind === LEAF).length;
      run.onPiece(tree.id, piece);
      // The cuts that closed one worker's nodes spare the others from searching for them.
      run.pool.add(piece.cliques);
    }
    const untouched = subtrees.map(({ id }) => id).filter((id) => frontier.open.has(id));
    this.waiting.push(...untouched.reverse(), ...fresh.reverse());
    this.leastSeconds =
      advanced.length > 0 || explored.candidate ? SHARING_SECONDS : Math.min(2 * this.leastSeconds, 3600);
    if (frontier.open.size > 0) return;
    run.trees = run.trees.filter((other) => other !== tree);
    this.tree = undefined;
    run.bounds.refute({ ...question, tree: tree.id }, "branch and cut");
  }
}
