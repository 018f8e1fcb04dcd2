import type { Duals } from "../kernel/ascent.js";
import type { Point } from "../kernel/point.js";
import type { Parameters } from "../parameters.js";
import { type Random, randomFrom } from "../random.js";
import { roundedRow } from "../rows/cuts.js";
import type { LevelPool } from "../rows/level-pool.js";
import { type Row, type Rows, slackOf, sumOfCoefficients, tableOf } from "../rows/row.js";
import type { Workspace } from "../workspace.js";
import { Clusters } from "./cluster.js";
import type { Separator } from "./separator.js";
import { type Term, zeroSums } from "./zero-sums.js";

const NANOSECONDS = { aRow: 2000, aCluster: 2e6 };

/** A row of the pool that the point nearly meets. */
interface NearRow {
  readonly number: number;
  readonly slack: number;
  readonly loose: readonly number[];
}

/** The cut of some rows. Of a variable that is mostly removed it strikes out what the divisor leaves over. */
function cutOf(parents: readonly Row[], removed: Float32Array, divisor: number): Row {
  const sums = new Map<number, number>();
  for (const { variables, coefficients } of parents) {
    for (const [i, v] of variables.entries())
      if (removed[v] > 0.5) sums.set(v, (sums.get(v) ?? 0) + (coefficients?.[i] ?? 1));
  }
  const struck = [...sums].flatMap(([v, sum]) => Array<number>(sum % divisor).fill(v));
  return roundedRow(parents, struck, divisor);
}

/** Rounding cuts whose divisor is an odd prime. They are fewer than zero-half cuts, and matter most where rows have weights. */
export class ModularSeparator implements Separator {
  private readonly random: Random;
  private readonly tuning: Parameters["modularCuts"];

  constructor(
    private readonly workspace: Workspace,
    private readonly pool: LevelPool,
  ) {
    this.random = randomFrom(workspace.seed);
    this.tuning = workspace.parameters.modularCuts;
  }

  *separate(point: Point, duals: Duals): Generator<Rows> {
    const { pool, tuning, workspace } = this;
    const clusters = new Clusters(pool, point, duals, workspace.parameters.roundingCuts.nearlyWhole);
    const { removed } = clusters;
    const byLast = this.nearRows(point, clusters);
    const isWanted = (cut: Row): boolean =>
      slackOf(cut, (v) => removed[v]) < -tuning.margin && sumOfCoefficients(cut) <= tuning.longest;
    for (let tried = 0; tried < tuning.clusters; tried++) {
      const divisor = tuning.divisors[tried % tuning.divisors.length];
      const cluster = clusters.grow(tuning, this.random);
      const columns = [...cluster];
      const inside = columns
        .flatMap((v) => byLast.get(v) ?? [])
        .filter(({ loose }) => loose.every((v) => cluster.has(v)));
      const rows = this.roughlySorted(inside, ({ slack }) => slack).slice(0, tuning.rowsAVariable * columns.length);
      const terms = this.roughlySorted(this.termsOf(rows, columns, removed, divisor), ({ waste }) => waste);
      const sums = zeroSums(terms, columns.length, divisor).slice(0, tuning.sumsTried);
      workspace.meter.count(NANOSECONDS.aCluster);
      yield tableOf(
        sums
          .map(({ sources }) =>
            cutOf(
              sources.flatMap((row) => row ?? []),
              removed,
              divisor,
            ),
          )
          .filter(isWanted),
      );
    }
  }

  /** By their last loose variable. */
  private nearRows(point: Point, clusters: Clusters): Map<number, NearRow[]> {
    const { pool, tuning } = this;
    const numbers = pool.violated(point, -tuning.mostSlack, tuning.mostRows);
    const rowAt = pool.rowsAt(pool.level);
    const byLast = new Map<number, NearRow[]>();
    for (const number of numbers) {
      const row = rowAt(number);
      const near = {
        number,
        slack: Math.max(
          0,
          slackOf(row, (v) => clusters.removed[v]),
        ),
        loose: clusters.looseIn(row),
      };
      const last = near.loose[near.loose.length - 1];
      if (near.loose.length > 1 && !byLast.get(last)?.push(near)) byLast.set(last, [near]);
    }
    this.workspace.meter.count(NANOSECONDS.aRow * numbers.length);
    return byLast;
  }

  /** The rows, and each column's nearer bound. A variable that is mostly removed is counted by how much of it is left. */
  private termsOf(
    rows: readonly NearRow[],
    columns: number[],
    removed: Float32Array,
    divisor: number,
  ): Term<Row | undefined>[] {
    const places = new Map(columns.map((v, place) => [v, place]));
    const residueOf = (value: number): number => ((value % divisor) + divisor) % divisor;
    const ofRow = ({ number, slack }: NearRow): Term<Row> => {
      const row = this.pool.copyOf(number);
      const residues = new Uint8Array(columns.length + 1);
      let { demand } = row;
      for (const [i, v] of row.variables.entries()) {
        const coefficient = row.coefficients?.[i] ?? 1;
        const place = places.get(v);
        if (removed[v] > 0.5) demand -= coefficient;
        if (place !== undefined) residues[place] = residueOf(removed[v] > 0.5 ? -coefficient : coefficient);
      }
      residues[columns.length] = residueOf(demand);
      return { source: row, residues, waste: slack + this.tuning.lengthWaste * sumOfCoefficients(row) };
    };
    const ofBound = (v: number, place: number): Term<undefined> => ({
      source: undefined,
      residues: new Uint8Array(place + 1).fill(1, place),
      waste: Math.min(removed[v], 1 - removed[v]),
    });
    return [...rows.map(ofRow), ...columns.map(ofBound)];
  }

  private roughlySorted<Item>(items: readonly Item[], measure: (item: Item) => number): Item[] {
    const keyed = items.map((item) => ({ item, key: measure(item) + this.tuning.blur * this.random() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }
}
