import { expect, test } from "vitest";
import { levelsOff } from "../../bench/levelling.js";
import { range } from "../support/graphs.js";

test("memory that warms up and then saws levels off, and a steady leak does not", () => {
  const sawtooth = (i: number) => Math.min(200, 5 * i) + 10 * (i % 7);
  expect(levelsOff(range(240).map(sawtooth))).toBe(true);
  expect(levelsOff(range(240).map((i) => sawtooth(i) + i / 3))).toBe(false);
});

test("too few samples show nothing", () => {
  expect([[], [100, 100, 100, 100]].map(levelsOff)).toEqual([false, false]);
});
