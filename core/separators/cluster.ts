import type { Duals } from "../kernel/ascent.js";
import type { Point } from "../kernel/point.js";
import type { Random } from "../random.js";
import type { LevelPool } from "../rows/level-pool.js";
import type { Row } from "../rows/row.js";

/** A row with a multiplier, and its loose variables. */
interface TightRow {
  readonly row: Row;
  readonly multiplier: number;
  readonly loose: readonly number[];
}

/** A copy of an LP's solution, from which the separators pick small clusters of loose variables: those that are removed in part. */
export class Clusters {
  readonly removed: Float32Array;
  private readonly tight: TightRow[] = [];
  /** The places of the tight rows that hold each loose variable. */
  private readonly holding = new Map<number, number[]>();

  constructor(
    pool: LevelPool,
    point: Point,
    duals: Duals,
    private readonly nearlyWhole: number,
  ) {
    this.removed = point.presence.map((left) => 1 - left);
    for (let i = 0; i < duals.rows.length; i++) {
      if (duals.values[i] <= 0) continue;
      const row = pool.copyOf(duals.rows[i]);
      const loose = this.looseIn(row);
      for (const v of loose)
        if (!this.holding.get(v)?.push(this.tight.length)) this.holding.set(v, [this.tight.length]);
      this.tight.push({ row, multiplier: duals.values[i], loose });
    }
  }

  isLoose(v: number): boolean {
    return this.removed[v] > this.nearlyWhole && this.removed[v] < 1 - this.nearlyWhole;
  }

  looseIn({ variables }: Row): number[] {
    const loose: number[] = [];
    for (let i = 0; i < variables.length; i++) if (this.isLoose(variables[i])) loose.push(variables[i]);
    return loose;
  }

  /** Begins at a random variable, and grows where the tight rows are nearest to lying within it. */
  grow({ leastLoose, mostLoose }: { leastLoose: number; mostLoose: number }, random: Random): Set<number> {
    const { tight, holding } = this;
    const size = leastLoose + random() * (mostLoose - leastLoose);
    const cluster = new Set<number>();
    const joined = new Uint32Array(tight.length);
    const pull = new Map([...holding.keys()].splice(Math.floor(random() * holding.size), 1).map((v) => [v, 1]));
    while (cluster.size < size && pull.size > 0) {
      let [chosen, most] = [-1, -1];
      for (const [v, strength] of pull) if (strength > most) [chosen, most] = [v, strength];
      pull.delete(chosen);
      cluster.add(chosen);
      for (const i of holding.get(chosen) ?? []) {
        const { multiplier, loose } = tight[i];
        // A row pulls with the square of the share of its other variables that have joined.
        const added = (multiplier * (2 * joined[i]++ + 1)) / Math.max(1, loose.length - 1) ** 2;
        for (const v of loose) if (!cluster.has(v)) pull.set(v, (pull.get(v) ?? 0) + added);
      }
    }
    return cluster;
  }

  /** How much of each variable's cost the multipliers of the rows outside a cluster have used. */
  loadsOutside(cluster: Set<number>): Map<number, number> {
    const loads = new Map<number, number>();
    for (const { row, multiplier, loose } of this.tight) {
      if (loose.length > 0 && loose.every((v) => cluster.has(v))) continue;
      const { variables, coefficients } = row;
      for (let i = 0; i < variables.length; i++)
        loads.set(variables[i], (loads.get(variables[i]) ?? 0) + multiplier * (coefficients?.[i] ?? 1));
    }
    return loads;
  }
}
