import { Decisions } from "../certificate/decisions.js";
import type { ProofPiece } from "../certificate/proof.js";
import type { CliqueList } from "../graph/cliques.js";
import { Ascent } from "../kernel/ascent.js";
import type { Control } from "../kernel/control.js";
import { Point } from "../kernel/point.js";
import { LevelPool } from "../rows/level-pool.js";
import { PieceWriter } from "../tree/piece-writer.js";
import type { Workspace } from "../workspace.js";

/** The LP over some cliques at one level, by dual ascent. It leaves out the `guests`, whose cost is counted elsewhere. */
export class CliqueRelaxation {
  readonly point: Point;
  private readonly pool: LevelPool;
  private readonly ascent: Ascent;
  private readonly isGuest: Uint8Array;

  constructor(
    private readonly workspace: Workspace,
    level: number,
    private readonly guests: readonly number[],
    private readonly control: Control,
  ) {
    const { variables } = workspace.kernel;
    this.point = new Point(variables);
    this.pool = new LevelPool(workspace);
    this.pool.setLevel(level);
    this.ascent = new Ascent(this.pool);
    this.isGuest = new Uint8Array(variables.count);
    for (const v of guests) this.isGuest[v] = 1;
  }

  learn(cliques: CliqueList): void {
    const own = new Uint32Array(cliques.length);
    let length = 0;
    for (let at = 0; at < cliques.length; at += cliques[at] + 1) {
      const head = length++;
      for (let i = at + 1; i <= at + cliques[at]; i++) if (!this.isGuest[cliques[i]]) own[length++] = cliques[i];
      own[head] = length - head - 1;
      if (own[head] === 0) length = head;
    }
    this.pool.addCliques(own.subarray(0, length));
  }

  solve(effort: number): void {
    const { ascent, point, control } = this;
    const { ascentSteps, settledGap } = this.workspace.parameters.zones;
    const { settledRows } = this.workspace.parameters.master;
    ascent.resume(point);
    for (let step = 0; step < effort * ascentSteps && !control.shouldStop(); step++) {
      const { bound, estimate, activated, active } = ascent.advance(point, Infinity, control);
      if (activated <= settledRows * active && Math.abs(estimate - bound) <= (settledGap / effort) * bound) break;
    }
  }

  /** Takes in cliques that the last point violates, and returns them. */
  separate(): CliqueList {
    const { workspace, point } = this;
    const { presence } = point;
    for (const v of this.guests) presence[v] = 0;
    const request = { goal: "fractional", level: this.pool.level, ...workspace.parameters.cliqueCuts } as const;
    const { cliques } = workspace.kernel.search.sweep(point, request, this.control);
    this.learn(cliques);
    return cliques;
  }

  /** The multipliers as a leaf, and the cost that it proves. */
  leaf(): { proof: ProofPiece; least: number } {
    const { problem, meter } = this.workspace;
    const writer = new PieceWriter(this.pool, new Decisions(problem.costs), meter);
    const least = writer.anyLeaf(this.ascent.duals(), this.pool.level);
    return { proof: writer.take(0), least };
  }
}
