import { Ascent } from "../kernel/ascent.js";
import type { Kernel } from "../kernel/kernel.js";
import { Point } from "../kernel/point.js";
import { Tableau } from "../kernel/tableau.js";
import { CliquePool } from "../rows/level-pool.js";

/** What a tree keeps in a kernel. One tree after another may use it, and finds the cliques of the last. */
export class TreeMemory {
  readonly point: Point;
  readonly pool: CliquePool;
  readonly ascent: Ascent;
  readonly tableau: Tableau;

  constructor(readonly kernel: Kernel) {
    this.point = new Point(kernel.vertices);
    this.pool = new CliquePool(kernel.vertices);
    this.ascent = new Ascent(this.pool);
    this.tableau = new Tableau(this.pool);
  }
}
