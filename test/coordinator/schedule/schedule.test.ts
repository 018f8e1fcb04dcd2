import { VertexProblem } from "../../../core/problems/vertex-problem.js";
// How the workers' time is shared, with made-up steps whose tasks take as long as they are given.

import { expect, test } from "vitest";
import { Coordinator } from "../../../coordinator/coordinator.js";
import type { Entry, Step } from "../../../coordinator/schedule/step.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { PARAMETERS } from "../../../core/parameters.js";
import { decode, encode, Improved, LowerCost, Report, Task } from "../../../proto/index.js";
import { SILENT } from "../../../runtime/bus.js";
import { SimulatedBus, steadyNetwork } from "../../../runtime/simulated/simulated-bus.js";
import { VirtualClock } from "../../../runtime/simulated/virtual-clock.js";
import { graphOf, range } from "../../support/graphs.js";

const FADING = 0.05;

/** Always has work. `gain` is what it reports, and `worked` is how long it has been served. */
class Busy implements Step {
  worked = 0;
  recalled = 0;
  isWanted = true;

  constructor(public gain = 1) {}

  next({ hasRoom, slice }) {
    if (!this.isWanted || !hasRoom("heuristic")) return undefined;
    return {
      operation: "lowerCost" as const,
      request: new LowerCost(),
      wanted: () => this.isWanted,
      recall: () => void this.recalled++,
      accept: (_, { gained }) => {
        this.worked += slice;
        gained(this.gain);
      },
    };
  }
}

/** Returns a function that follows the plan for so many more seconds. */
async function scheduleOf(entries: Entry[], workers = 1) {
  const clock = new VirtualClock();
  const run = async (bytes, link) => {
    const { protocol, session, id: task, seconds } = decode(Task, bytes);
    link.report(encode(Report, new Report({ protocol, session, task, seconds, improved: new Improved() })));
  };
  const staff = range(workers).map((i) => ({ name: `w${i}`, roles: ["heuristic" as const], run, close() {} }));
  const bus = new SimulatedBus(clock, steadyNetwork(0, Infinity), staff);
  const { graph } = orderGraph(graphOf(0, []));
  const settings = { problem: new VertexProblem(graph, new Float64Array(0)), graphName: "", seed: 0, log: SILENT };
  const coordinator = new Coordinator(bus, { ...settings, clock, parameters: PARAMETERS });
  await bus.open(coordinator);
  return (seconds: number) => coordinator.follow({ entries, done: false }, new AbortController().signal, seconds);
}

test.for([1, 3])("two steps that gain alike keep %i workers busy, for about as long each", async (workers) => {
  const [one, other] = [new Busy(), new Busy()];
  await (await scheduleOf([{ step: one }, { step: other }], workers))(100);
  expect(one.worked + other.worked).toBeGreaterThan(95 * workers);
  expect(one.worked / other.worked).toBeCloseTo(1, 1);
});

test("a step that has stopped gaining gets less time, never none, and more again once it gains", async () => {
  const [fading, steady] = [new Busy(0), new Busy()];
  const pass = await scheduleOf([{ step: fading, leastShare: FADING }, { step: steady }]);
  const shareOfNext = async (seconds: number) => {
    const before = fading.worked;
    await pass(seconds);
    return (fading.worked - before) / seconds;
  };
  await pass(50);
  const stalled = await shareOfNext(200);
  fading.gain = 1;
  await pass(50);
  expect(stalled).toBeGreaterThan(0);
  expect(await shareOfNext(200)).toBeGreaterThan(3 * stalled);
});

test("a step that has stopped gaining still gets the workers that nobody else wants", async () => {
  const step = new Busy(0);
  await (await scheduleOf([{ step, leastShare: FADING }]))(100);
  expect(step.worked).toBeGreaterThan(95);
});

test("a step that had to wait for long does not then shut the others out", async () => {
  const [early, late] = [new Busy(), new Busy()];
  const pass = await scheduleOf([{ step: early }, { step: late, when: () => early.worked > 100 }]);
  await pass(99);
  expect(late.worked).toBe(0);
  await pass(41);
  expect(Math.min(early.worked - 100, late.worked)).toBeGreaterThan(15);
});

test("a job that is no longer wanted goes back to its step, and its answer is not taken", async () => {
  const step = new Busy();
  const pass = await scheduleOf([{ step }], 3);
  await pass(20.5);
  const { worked } = step;
  step.isWanted = false;
  await pass(10);
  expect([step.recalled, step.worked]).toEqual([3, worked]);
});
