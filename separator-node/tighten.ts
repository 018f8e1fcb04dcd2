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
  /** The meter's reading from which the next leaf is due. */
  private leafAt = 0;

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
      this.leafAt = 0;
    }
    const { attempt } = tightener;
    pool.addCliques(await task.newCuts(attempt));
    for (const leaf of await task.newLeaves(attempt, level, task.parameters.cutPool.leavesALevel)) pool.addLeaf(leaf);
    tightener.advance(budget, task);
    const { bound, finished: converged } = attempt;
    const isDue = converged || bound > budget || task.meter.seconds >= this.leafAt;
    const proof = isDue && bound > known ? toPiece(tightener.leaf()) : undefined;
    if (proof) this.leafAt = task.meter.seconds + task.parameters.cutPool.secondsALeaf;
    const point = new Point(tightener.point.removed());
    return { answer: new Tightened({ bound, converged, proof, point, promise: tightener.promise }) };
  }
}
