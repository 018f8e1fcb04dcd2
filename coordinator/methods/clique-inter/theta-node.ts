import { Decisions } from "../../../core/certificate/decisions.js";
import type { Question } from "../../../core/certificate/proof.js";
import { CliqueChecker } from "../../../core/graph/cliques.js";
import { Point } from "../../../core/kernel/point.js";
import { loadHighs } from "../../../core/lp/highs.js";
import { LevelPool } from "../../../core/rows/level-pool.js";
import { PieceWriter } from "../../../core/tree/piece-writer.js";
import type { Workspace } from "../../../core/workspace.js";
import {
  Candidate,
  Explored,
  type ExploreTheta,
  Point as PointMessage,
  Relaxed,
  type RelaxTheta,
  toWords,
} from "../../../proto/index.js";
import { encodePiece, toPiece } from "../../../proto/pieces.js";
import { rejectUnless, required } from "../../../proto/validate.js";
import type { Assignment, Outcome } from "../../../runtime/assignment.js";
import { Lifting } from "./theta-lifting.js";
import { ThetaLp } from "./theta-lp.js";
import { ThetaTree } from "./theta-tree.js";

/** The published method's master, for its root node and for its subtrees. Both draw on one copy of the pool. */
export class ThetaNode {
  private readonly point: Point;
  private readonly pool: LevelPool;
  private readonly decisions: Decisions;
  private readonly writer: PieceWriter;
  /** The root's cuts are not lifted, since its multipliers must hold at every level. */
  private root: ThetaLp | undefined;
  private tree: { lp: ThetaLp; lifting: Lifting } | undefined;

  constructor(private readonly workspace: Workspace) {
    this.point = new Point(workspace.kernel.variables);
    this.pool = new LevelPool(workspace);
    this.decisions = new Decisions(workspace.problem.costs);
    this.writer = new PieceWriter(this.pool, this.decisions, workspace.meter);
  }

  dispose(): void {
    this.root?.dispose();
    this.tree?.lp.dispose();
    this.root = undefined;
    this.tree = undefined;
  }

  async relax(request: RelaxTheta, assignment: Assignment): Promise<Outcome<Relaxed>> {
    await this.catchUp(assignment);
    const weakest = required(request.weakest, "weakest question");
    if (this.root?.budget !== weakest.budget) {
      this.root?.dispose();
      this.root = await this.model(weakest);
    }
    const lp = this.root;
    lp.setFloor(weakest.level);
    this.decisions.undoTo(0);
    for (;;) {
      const solution = lp.minimise(weakest.level, Infinity, () => assignment.shouldStop());
      if (!solution) return { answer: new Relaxed({ converged: true, point: new PointMessage() }) };
      lp.dropSlackRows();
      const converged = !lp.tighten(solution);
      // Past the next whole number, the rest of the work is wasted on a floor that is about to rise.
      const proves = solution.theta > weakest.level && this.writer.leaf(solution.duals, weakest);
      if (!converged && !proves && !assignment.shouldPause()) continue;
      const proof = proves ? toPiece(this.writer.take(0)) : undefined;
      const point = new PointMessage(this.point.removed());
      const bound = solution.objective * this.pool.variables.meanCost;
      return { answer: new Relaxed({ bound, converged: converged && !proves, proof, point }) };
    }
  }

  async explore(request: ExploreTheta, assignment: Assignment): Promise<Outcome<Explored>> {
    await this.catchUp(assignment);
    const { pool, decisions, writer } = this;
    const question = required(request.question, "question");
    const { lp, lifting } = await this.treeFor(request, question);
    lp.setFloor(Math.min(request.floor, question.level));
    const tree = new ThetaTree(lp, pool, decisions, question, assignment, writer);
    const pieces = [];
    for (const { id, decisions: path } of request.subtrees) {
      pieces.push(encodePiece(lifting.justify(id, path, pool.table().variables, question) ?? tree.explore(id, path)));
      if (tree.found || assignment.shouldPause()) break;
    }
    return { answer: new Explored({ pieces, candidate: tree.found && new Candidate(tree.found) }) };
  }

  private async catchUp(assignment: Assignment): Promise<void> {
    const limit = assignment.parameters.cliqueInter.poolRows + this.pool.variables.count;
    if (this.pool.size > 2 * limit) {
      this.dispose();
      this.pool.evict(limit, []);
    }
    this.pool.addCliques(await assignment.newCuts(this));
  }

  private async treeFor(request: ExploreTheta, question: Question): Promise<{ lp: ThetaLp; lifting: Lifting }> {
    if (this.tree?.lp.budget === question.budget) return this.tree;
    const { problem } = this.workspace;
    const disjoint = toWords(request.disjoint);
    rejectUnless(new CliqueChecker(problem.graph).firstFault(disjoint) < 0, "a cut is not a clique");
    const lifting = new Lifting(disjoint, problem, question.budget);
    const lp = await this.model(question, lifting);
    this.tree?.lp.dispose();
    this.tree = { lp, lifting };
    return this.tree;
  }

  private async model({ budget }: Question, lifting?: Lifting): Promise<ThetaLp> {
    return new ThetaLp(await loadHighs(), this.workspace, this.pool, this.point, this.decisions, budget, lifting);
  }
}
