import { type Duals, tightRows } from "../kernel/ascent.js";
import type { Point } from "../kernel/point.js";
import { ZeroHalfFinder } from "../kernel/zero-half.js";
import { byRounding } from "../rows/cuts.js";
import type { LevelPool } from "../rows/level-pool.js";
import type { Rows } from "../rows/row.js";
import type { Workspace } from "../workspace.js";
import type { Separator } from "./separator.js";

/** Zero-half cuts, from the pool's rows of any kind. */
export class ZeroHalfSeparator implements Separator {
  private readonly finder: ZeroHalfFinder;

  constructor(
    private readonly workspace: Workspace,
    private readonly pool: LevelPool,
  ) {
    this.finder = new ZeroHalfFinder(pool);
  }

  *separate(point: Point, duals: Duals): Generator<Rows> {
    const { longest, longestPerLevel } = this.workspace.parameters.roundingCuts;
    const batches = this.finder.cuts(point, tightRows(duals), longest + longestPerLevel * this.pool.level);
    for (const { rows, derivations } of batches) {
      const halved = derivations.map(({ parents, struck }) =>
        byRounding({ parents: parents.map((row) => this.pool.derivationOf(row)), struck, divisor: 2 }),
      );
      yield { ...rows, derivations: halved };
    }
  }
}
