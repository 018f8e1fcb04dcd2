import { Tightener } from "../core/lp/tightener.js";
import { LevelPool } from "../core/rows/level-pool.js";
import type { Workspace } from "../core/workspace.js";
import { Point, Tightened, type TightenRoot } from "../proto/index.js";
import { toPiece } from "../proto/pieces.js";
import { required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** Each separator cuts its own copy of the root LP, and takes in the cuts that the others' copies have needed. */
export class RootCutter {
  private readonly pool: LevelPool;
  private readonly tightener: Tightener;

  constructor(workspace: Workspace) {
    this.pool = new LevelPool(workspace);
    this.tightener = new Tightener(workspace, this.pool);
  }

  async tighten({ question, known }: TightenRoot, task: Assignment): Promise<Outcome<Tightened>> {
    const { pool, tightener } = this;
    const { level, budget } = required(question, "question");
    if (tightener.level !== level) {
      pool.clear();
      pool.setLevel(level);
      tightener.begin();
    }
    const { attempt } = tightener;
    pool.addCliques(await task.newCuts(attempt));
    for (const leaf of await task.newLeaves(attempt, level, task.parameters.cutPool.leavesALevel)) pool.addLeaf(leaf);
    tightener.advance(budget, task);
    const { bound, finished: converged } = attempt;
    const proof = bound > known ? toPiece(tightener.leaf()) : undefined;
    return { answer: new Tightened({ bound, converged, proof, point: new Point(tightener.point.removed()) }) };
  }
}
