import { Decisions } from "../../core/certificate/decisions.js";
import { listCliques } from "../../core/graph/cliques.js";
import type { Duals } from "../../core/kernel/ascent.js";
import type { Kernel } from "../../core/kernel/kernel.js";
import type { Point } from "../../core/kernel/point.js";
import type { RowPool, RowTable } from "../../core/kernel/row-pool.js";
import { PieceWriter } from "../../core/tree/piece-writer.js";
import { Candidate, Region, RegionBound, toBytes } from "../../proto/index.js";
import { toPiece } from "../../proto/pieces.js";
import { Partition, type Relaxed, type Row } from "./partition.js";

/** A multiplier below this share of the least cost adds next to nothing. */
const NOISE = 1e-3;

function relaxedBy(kernel: Kernel, point: Point, pool: RowPool, duals: Duals, level: number): Relaxed {
  const { costs } = kernel;
  const { presence } = point;
  const { variables: members, bounds } = pool.table();
  const noise = NOISE * costs.reduce((least, cost) => Math.min(least, cost), Infinity);
  const multipliers = new Float64Array(pool.size);
  for (let i = 0; i < duals.rows.length; i++) if (duals.values[i] > noise) multipliers[duals.rows[i]] = duals.values[i];
  const rows = Array.from(multipliers, (multiplier, row) => ({
    members: members.subarray(bounds[row], bounds[row + 1]),
    multiplier,
  }));
  return { level, rows: rows.filter((row) => row.members.length > level), presence, costs };
}

/** For each set, what lies in it of each row, with the row's protected vertices, where that is above the level. */
function rowsBySet({ level, rows, costs }: Relaxed, partition: Partition): Map<number, Row[]> {
  const bySet = new Map<number, Row[]>();
  for (const { members, multiplier } of rows) {
    for (const set of new Set(Array.from(members, (v) => partition.of(v)))) {
      const isInside = (v: number): boolean => partition.of(v) === set || costs[v] === Infinity;
      const inside = members.filter(isInside);
      if (set < 0 || inside.length <= level) continue;
      if (!bySet.has(set)) bySet.set(set, []);
      // Without any other vertex than a hub the row is slack, and its multiplier would only lower the bound.
      const binds = members.every((v) => isInside(v) || partition.isHub(v));
      bySet.get(set)?.push({ members: inside, multiplier: binds ? multiplier : 0 });
    }
  }
  return bySet;
}

function verticesOf(rows: readonly Row[]): number[] {
  const vertices = new Set<number>();
  for (const { members } of rows) for (const v of members) vertices.add(v);
  return [...vertices].sort((a, b) => a - b);
}

function tableOf(rows: readonly Row[]): Pick<RowTable, "variables" | "bounds"> {
  const bounds = new Uint32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) bounds[i + 1] = bounds[i] + row.members.length;
  const members = new Uint32Array(bounds[rows.length]);
  for (const [i, row] of rows.entries()) members.set(row.members, bounds[i]);
  return { variables: members, bounds };
}

/** Brings each row down to the level with the vertices that the point removes most. Undefined if some are protected. */
function rounded({ level, presence, costs }: Relaxed, rows: readonly Row[]): number[] | undefined {
  const policy = new Set<number>();
  for (const { members } of rows.toSorted((a, b) => b.multiplier - a.multiplier)) {
    const left = members.filter((v) => !policy.has(v));
    if (left.length <= level) continue;
    const order = (a: number, b: number): number => presence[a] - presence[b] || costs[a] - costs[b];
    for (const v of left.sort(order).subarray(0, left.length - level)) policy.add(v);
  }
  return [...policy].every((v) => costs[v] < Infinity) ? [...policy] : undefined;
}

/**
 * Splits the graph along a point and its multipliers, which give each region its first bound. The sets whose
 * bound a rounded point meets make one settled region, which comes first. The others follow by size.
 */
export function splitIntoRegions(
  kernel: Kernel,
  point: Point,
  pool: RowPool,
  duals: Duals,
  level: number,
  size: number,
): Region[] {
  const relaxed = relaxedBy(kernel, point, pool, duals, level);
  const partition = new Partition(relaxed, size);
  let table = tableOf([]);
  const writer = new PieceWriter({ table: () => table }, new Decisions(kernel.costs));
  const boundOf = (rows: readonly Row[]): Pick<RegionBound, "least" | "proof"> => {
    const binding = rows.filter(({ multiplier }) => multiplier > 0);
    table = tableOf(binding);
    const values = binding.map(({ multiplier }) => multiplier);
    return { least: writer.anyLeaf({ rows: [...binding.keys()], values }, level), proof: toPiece(writer.take(0)) };
  };

  const easy: { rows: Row[]; policy: number[] }[] = [];
  const hard: Region[] = [];
  const sets = [...rowsBySet(relaxed, partition)].sort(([a], [b]) => partition.sizeOf(a) - partition.sizeOf(b));
  for (const [, rows] of sets) {
    const bound = new RegionBound(boundOf(rows));
    const policy = rounded(relaxed, rows);
    if (policy && policy.reduce((total, v) => total + kernel.costs[v], 0) <= bound.least) easy.push({ rows, policy });
    else {
      const cliques = toBytes(listCliques(rows.map(({ members }) => members)));
      hard.push(new Region({ vertices: verticesOf(rows), cliques, bound }));
    }
  }
  const rows = easy.flatMap((each) => each.rows);
  const best = new Candidate({ level, policy: easy.flatMap(({ policy }) => policy) });
  const bound = new RegionBound({ ...boundOf(rows), best, settled: true });
  return [new Region({ vertices: verticesOf(rows), bound }), ...hard];
}
