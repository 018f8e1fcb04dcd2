import type { Duals } from "../kernel/ascent.js";
import type { Control } from "../kernel/control.js";
import type { Point } from "../kernel/point.js";
import { type Profile, profileOf } from "../parameters.js";
import type { LevelPool } from "../rows/level-pool.js";
import type { SeparatorKind } from "../separators/kinds.js";
import type { Separator } from "../separators/separator.js";
import type { Workspace } from "../workspace.js";

/** No clique above the level was found: by a complete search, or by short ones. */
export type Unrefuted = "searched" | "plausible";

/** Finds the rows that a node's point violates: in the pool first, then with the separators, then by an exact search. */
export class Cutter {
  private readonly separators: readonly Separator[];
  private profile: Profile;
  /** The seconds that the separators may still take. The tree earns them by its own work. */
  private allowance = 0;
  private lastReading: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly pool: LevelPool,
    kinds: readonly SeparatorKind[],
  ) {
    this.separators = kinds.map((Kind) => new Kind(workspace, pool));
    this.profile = profileOf(workspace, pool.level);
    this.lastReading = workspace.meter.seconds;
  }

  /** The tree goes on after a break, perhaps at another level. */
  resume(): void {
    this.profile = profileOf(this.workspace, this.pool.level);
    this.lastReading = this.workspace.meter.seconds;
  }

  /** Rows that a fractional point violates. There may be others. */
  cutPoint(point: Point, duals: Duals, control: Control): number[] {
    const { pool } = this;
    const { meter, parameters } = this.workspace;
    const { rowsARound, separationShare } = this.profile;
    const { margin } = parameters.cliqueCuts;
    const started = meter.seconds;
    this.allowance += separationShare * (started - this.lastReading);
    this.lastReading = started;
    const known = pool.violated(point, margin, rowsARound);
    if (known.length > 0 || this.allowance < 0) return known;
    const first = pool.size;
    for (const separator of this.separators)
      for (const rows of separator.separate(point, duals, control)) pool.add(rows);
    const found = pool.violated(point, margin, rowsARound, first);
    this.allowance -= meter.seconds - started;
    return found;
  }

  /** Rows that a policy's point violates, or else how far it was searched. Undefined if the search was stopped. */
  cutPolicy(point: Point, duals: Duals, control: Control): number[] | Unrefuted | undefined {
    const { pool } = this;
    const { level } = pool;
    const { follower, parameters } = this.workspace;
    const quick = this.cutPoint(point, duals, control);
    if (quick.length > 0) return quick;
    const found = follower.sweep(
      point,
      { ...this.profile.nodePolicy, goal: "integer", level, oneLevel: true },
      control,
    );
    if (found.cliques.length === 0 && !found.finished) return undefined;
    if (found.cliques.length === 0) return found.clear ? "searched" : "plausible";
    pool.addCliques(found.cliques);
    return pool.violated(point, parameters.cliqueCuts.margin, this.profile.rowsARound);
  }
}
