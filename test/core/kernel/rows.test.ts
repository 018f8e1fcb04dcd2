import { expect, test } from "vitest";
import { Ascent } from "../../../core/kernel/ascent.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { Point } from "../../../core/kernel/point.js";
import { RowPool, type RowTable } from "../../../core/kernel/row-pool.js";
import { Tableau } from "../../../core/kernel/tableau.js";
import { ZeroHalfFinder } from "../../../core/kernel/zero-half.js";
import { completeGraph, randomSource, range } from "../../support/graphs.js";
import { kernelOf, ordered } from "./support.js";

const COUNT = 10;

/** A coefficient for every variable. */
type Row = { factors: number[]; demand: number };

const dot = (a: number[], b: ArrayLike<number>) => a.reduce((sum, each, i) => sum + each * b[i], 0);

function tableOf(rows: Row[]): RowTable {
  const entries = rows.map(({ factors }) => range(COUNT).filter((v) => factors[v] > 0));
  return {
    bounds: Uint32Array.from(range(rows.length + 1), (row) => entries.slice(0, row).flat().length),
    variables: Uint32Array.from(entries.flat()),
    coefficients: Uint32Array.from(rows.flatMap(({ factors }) => factors.filter(Boolean))),
    demands: Int32Array.from(rows, ({ demand }) => demand),
  };
}

function rowsIn({ bounds, variables, coefficients, demands }: RowTable): Row[] {
  return Array.from(demands, (demand, row) => {
    const factors = range(COUNT).fill(0);
    for (let at = bounds[row]; at < bounds[row + 1]; at++) factors[variables[at]] = coefficients?.[at] ?? 1;
    return { factors, demand };
  });
}

/** Variables that are no vertices, and rows of which the first few have only ones. */
function randomLp(seed: number) {
  const random = randomSource(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const costs = range(COUNT).map(() => 1 + below(4));
  const variables = kernelOf(ordered(completeGraph(2)), Float64Array.from(costs)).variables;
  const pool = new RowPool(variables);
  for (const row of range(14)) {
    const factors = range(COUNT).map(() => (random() < 0.6 ? 0 : 1 + below(row < 4 ? 1 : 3)));
    pool.add(tableOf([{ factors, demand: below(1 + 0.6 * dot(factors, range(COUNT).fill(1))) - below(2) }]));
  }
  return { costs, pool, rows: rowsIn(pool.table()), point: new Point(variables), below };
}

function solve(pool: RowPool, point: Point) {
  const tableau = new Tableau(pool);
  tableau.addRows(range(pool.size));
  expect(tableau.solve([], Infinity, () => false)).toBe("optimal");
  tableau.writeTo(point);
  return { ...tableau.takeSolution(), removed: point.presence.map((left) => 1 - left) };
}

test("a pool refuses a row only if it has one with the same entries that demands as much", () => {
  const { pool } = randomLp(1);
  const row = (first: number, demand: number) => ({ factors: [first, 1, ...range(COUNT - 2).fill(0)], demand });
  pool.clear();
  const rows = [row(1, 1), row(2, 1), row(1, 1), row(2, 2), row(2, 1), row(1, 0)];
  expect([...pool.add(tableOf(rows))]).toEqual([0, 1, -1, 2, -1, -1]);
  expect(rowsIn(pool.table())).toEqual([rows[0], rows[1], rows[3]]);
});

test("a pool finds the violated rows under its present demands, and keeps coefficients through an eviction", () => {
  for (const seed of range(60)) {
    const { pool, rows, point, below } = randomLp(seed);
    const values = range(COUNT).map(() => below(5) / 8);
    point.set({ variables: range(COUNT), values });
    for (const row of rows) row.demand += below(3) - 1;
    pool.setDemands(rows.map(({ demand }) => demand));
    const due = range(rows.length).filter((row) => rows[row].demand - dot(rows[row].factors, values) > 0.3);
    expect(pool.violated(point, 0.3, 100).sort((a, b) => a - b)).toEqual(due);
    pool.evict(0, []);
    expect(rowsIn(pool.table())).toEqual(due.map((row) => rows[row]));
  }
});

test.each([COUNT, 600])(
  "a pool of %i variables finds the violated ones among many rows, as they come and go",
  (count) => {
    const random = randomSource(count);
    const below = (limit: number) => Math.floor(random() * limit);
    const { variables } = kernelOf(ordered(completeGraph(2)), new Float64Array(count).fill(1));
    const [pool, point] = [new RowPool(variables), new Point(variables)];
    for (const round of range(12)) {
      const fresh = range(150).map(() => range(COUNT).map(() => below(round % 2 ? 2 : 30)));
      pool.add(tableOf(fresh.map((factors) => ({ factors, demand: below(2 + dot(factors, range(COUNT).fill(1))) }))));
      const values = range(COUNT).map(() => below(257) / 256);
      point.set({ variables: range(COUNT), values });
      const due = rowsIn(pool.table()).flatMap(({ factors, demand }, row) =>
        demand > dot(factors, values) ? row : [],
      );
      expect(pool.violated(point, 0.001, 9999).sort((a, b) => a - b)).toEqual(due);
      if (round % 3 === 1) pool.evict(0, []);
      if (round % 5 === 3) pool.clear();
    }
  },
);

test("with coefficients, the tableau's point and duals meet, and the ascent comes up to them", () => {
  for (const seed of range(60)) {
    const { costs, pool, rows, point } = randomLp(seed);
    const provenBy = ({ rows: named, values }) => {
      const ys = Array.from<number>(values);
      const sum = (of: (row: Row) => number) =>
        dot(
          ys,
          ys.map((_, i) => of(rows[named[i]])),
        );
      return costs.reduce(
        (bound, cost, v) => bound + Math.min(0, cost - sum((row) => row.factors[v])),
        sum((row) => row.demand),
      );
    };
    const { objective, duals, removed } = solve(pool, point);
    for (const { factors, demand } of rows) expect(dot(factors, removed)).toBeGreaterThan(demand - 0.002);
    expect(dot(costs, removed)).toBeCloseTo(objective, 3);
    expect(provenBy(duals)).toBeCloseTo(objective, 3);
    const ascent = new Ascent(pool);
    ascent.resume(point);
    const { bound } = range(200).map(() => ascent.advance(point, Infinity, UNINTERRUPTED))[199];
    expect(provenBy(ascent.duals())).toBeCloseTo(bound, 3);
    expect(bound).toBeGreaterThan(0.99 * objective - 1e-3);
  }
});

test("each zero-half cut is violated, follows from its derivation, and is left out of the pool", () => {
  let cuts = 0;
  for (const seed of range(100)) {
    const { pool, rows, point } = randomLp(seed);
    const { removed, duals } = solve(pool, point);
    for (const batch of new ZeroHalfFinder(pool).cuts(point, Array.from(duals.rows), 100)) {
      for (const [i, cut] of rowsIn(batch.rows).entries()) {
        const { parents, struck } = batch.derivations[i];
        const sum = (of: (row: Row) => number) => parents.reduce((total, row) => total + of(rows[row]), 0);
        expect(cut).toEqual({
          factors: range(COUNT).map((v) => Math.ceil((sum((row) => row.factors[v]) - Number(struck.includes(v))) / 2)),
          demand: Math.ceil((sum((row) => row.demand) - struck.length) / 2),
        });
        expect(dot(cut.factors, removed)).toBeLessThan(cut.demand);
        cuts++;
      }
    }
    expect(pool.size).toBe(rows.length);
  }
  expect(cuts).toBeGreaterThan(30);
});
