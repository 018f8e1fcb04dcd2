import { Decisions } from "../../core/certificate/decisions.js";
import { listCliques } from "../../core/graph/cliques.js";
import type { Duals } from "../../core/kernel/ascent.js";
import type { Point } from "../../core/kernel/point.js";
import type { Problem } from "../../core/problem.js";
import type { LevelPool } from "../../core/rows/level-pool.js";
import { slackOf } from "../../core/rows/row.js";
import { PieceWriter } from "../../core/tree/piece-writer.js";
import type { Workspace } from "../../core/workspace.js";
import { Candidate, Region, RegionBound, toBytes } from "../../proto/index.js";
import { toPiece } from "../../proto/pieces.js";
import { Partition, type PricedRow, type RootSolution } from "./partition.js";

function relaxedBy(
  { problem, parameters }: Workspace,
  { presence }: Point,
  pool: LevelPool,
  duals: Duals,
): RootSolution {
  const { costs } = problem;
  const noise = parameters.regions.noise * costs.reduce((least, cost) => Math.min(least, cost), Infinity);
  const multipliers = new Float64Array(pool.size);
  for (let i = 0; i < duals.rows.length; i++) if (duals.values[i] > noise) multipliers[duals.rows[i]] = duals.values[i];
  const rowAt = pool.rowsAt(pool.level);
  const rows = Array.from(multipliers, (multiplier, row) => ({ row: rowAt(row), multiplier }));
  return { level: pool.level, rows: rows.filter(({ row }) => row.demand > 0), presence, costs };
}

/** For each set, what lies in it of each row, with the row's protected variables, where that still has a demand. */
function rowsBySet(
  problem: Problem,
  { level, rows, costs }: RootSolution,
  partition: Partition,
): Map<number, PricedRow[]> {
  const bySet = new Map<number, PricedRow[]>();
  for (const { row, multiplier } of rows) {
    for (const set of new Set(Array.from(row.variables, (v) => partition.of(v)))) {
      const isInside = (v: number): boolean => partition.of(v) === set || costs[v] === Infinity;
      const inside = problem.rowOf(problem.cliqueOf(row.variables.filter(isInside)), level);
      if (set < 0 || inside.demand <= 0) continue;
      if (!bySet.has(set)) bySet.set(set, []);
      // Without any other variable than a hub the row is slack, and its multiplier would only lower the bound.
      const binds = row.variables.every((v) => isInside(v) || partition.isHub(v));
      bySet.get(set)?.push({ row: inside, multiplier: binds ? multiplier : 0 });
    }
  }
  return bySet;
}

/** Meets each row with the variables that the point removes most. */
function rounded({ presence, costs }: RootSolution, rows: readonly PricedRow[]): number[] {
  const policy = new Set<number>();
  const removed = (v: number): number => Number(policy.has(v));
  for (const { row } of rows.toSorted((a, b) => b.multiplier - a.multiplier)) {
    if (slackOf(row, removed) >= 0) continue;
    const ranked = row.variables.toSorted((a, b) => presence[a] - presence[b] || costs[a] - costs[b]);
    for (let i = 0; slackOf(row, removed) < 0; i++) policy.add(ranked[i]);
  }
  return [...policy];
}

/**
 * Splits the graph along a point and its multipliers, which give each region its first bound. The sets whose bound a
 * rounded point meets make one settled region, which comes first. The others follow by size.
 */
export function splitIntoRegions(
  workspace: Workspace,
  point: Point,
  pool: LevelPool,
  duals: Duals,
  size: number,
): Region[] {
  const { problem, parameters, meter } = workspace;
  const { level } = pool;
  const relaxed = relaxedBy(workspace, point, pool, duals);
  const partition = new Partition(relaxed, size, parameters.regions);
  let bounded: readonly PricedRow[] = [];
  const writer = new PieceWriter(
    { formsEach: 1, rowsAt: () => (i) => bounded[i].row },
    new Decisions(problem.costs),
    meter,
  );
  const boundOf = (rows: readonly PricedRow[]): Pick<RegionBound, "least" | "proof"> => {
    bounded = rows;
    const values = rows.map(({ multiplier }) => multiplier);
    return { least: writer.anyLeaf({ rows: [...rows.keys()], values }, level), proof: toPiece(writer.take(0)) };
  };
  const cliquesOf = (rows: readonly PricedRow[]): Uint32Array[] =>
    rows.map(({ row }) => problem.cliqueOf(row.variables));
  const verticesOf = (rows: readonly PricedRow[]): number[] =>
    [...new Set(cliquesOf(rows).flatMap((clique) => [...clique]))].sort((a, b) => a - b);

  const easy: { rows: PricedRow[]; policy: number[] }[] = [];
  const hard: Region[] = [];
  const sets = [...rowsBySet(problem, relaxed, partition)].sort(
    ([a], [b]) => partition.sizeOf(a) - partition.sizeOf(b),
  );
  for (const [, rows] of sets) {
    const bound = new RegionBound(boundOf(rows));
    const policy = rounded(relaxed, rows);
    if (problem.costOf(policy) <= bound.least) easy.push({ rows, policy });
    else hard.push(new Region({ vertices: verticesOf(rows), cliques: toBytes(listCliques(cliquesOf(rows))), bound }));
  }
  const rows = easy.flatMap((each) => each.rows);
  const best = new Candidate({ level, policy: easy.flatMap(({ policy }) => policy) });
  const bound = new RegionBound({ ...boundOf(rows), best, settled: true });
  return [new Region({ vertices: verticesOf(rows), bound }), ...hard];
}
