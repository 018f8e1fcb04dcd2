import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { LowestLevel } from "../../coordinator/goal.js";
import { Run } from "../../coordinator/run.js";
import { Confirmer } from "../../coordinator/steps/confirmer.js";
import { Report } from "../../proto/index.js";
import { SILENT } from "../../runtime/bus.js";
import { separate } from "../../separator-node/separate.js";
import { kernelOf, ordered, unitCosts } from "../core/kernel/support.js";
import { completeGraph, range } from "../support/graphs.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["performance"] }));
afterEach(() => void vi.useRealTimers());

/** Has confirmed a first policy, and holds a better candidate. `full` is the weight that the first one had. */
function afterFirstPolicy({ searched = false, hopeful = true, budget = 3, elapsed = 0 } = {}) {
  const graph = ordered(completeGraph(10));
  const run = new Run(graph, unitCosts(graph), { log: SILENT, capacity: () => ({ workers: 1, dedicated: 1 }) });
  vi.advanceTimersByTime(1000 * elapsed);
  const goal = new LowestLevel(run.bounds, budget);
  const confirmer = new Confirmer(run, goal, {}, () => hopeful);
  confirmer.offer({ level: 9, policy: [0], searched: false }, "heuristic");
  const full = confirmer.weight;
  for (let job = confirmer.next(() => true); job; job = confirmer.next(() => true)) {
    job.accept(new Report({ separated: separate(kernelOf(graph), job.work.separate).separated }));
  }
  expect(goal.upper).toBe(9);
  confirmer.offer({ level: 10 - budget, policy: range(budget), searched }, "heuristic");
  return { run, confirmer, full };
}

test("a candidate that follows an improvement gives way to other work, but only for a second", () => {
  const { confirmer, full } = afterFirstPolicy();
  expect(confirmer.weight).toBeGreaterThan(0);
  expect(confirmer.weight).toBeLessThan(full);
  vi.advanceTimersByTime(1001);
  expect(confirmer.weight).toBe(full);
});

test.each([0, 5, 3600])("after %d s, a task that gave way costs no more than a second of later turns", (elapsed) => {
  const { confirmer, full } = afterFirstPolicy({ elapsed });
  expect(confirmer.weight).toBeLessThan(full);
  expect(confirmer.next(() => true).seconds / confirmer.weight).toBeLessThanOrEqual(1);
});

test("a candidate that would end the run does not give way", () => {
  const { run, confirmer, full } = afterFirstPolicy();
  run.bounds.refute({ level: 6, budget: 3 }, "root LP");
  expect(confirmer.weight).toBe(full);
});

test.each([
  ["its search is known to be short", { searched: true }],
  ["the heuristics have stalled", { hopeful: false }],
  ["it is far below the upper bound", { budget: 6 }],
])("a candidate does not give way when %s", (_, situation) => {
  const { confirmer, full } = afterFirstPolicy(situation);
  expect(confirmer.weight).toBe(full);
});
