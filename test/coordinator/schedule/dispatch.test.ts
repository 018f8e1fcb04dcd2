import { expect, test } from "vitest";
import { listCliques } from "../../../core/graph/cliques.js";
import { coreSize } from "../../../core/graph/ordered.js";
import { Candidate, encode, PROTOCOL, Report, Searched, type Task, toBytes } from "../../../proto/index.js";
import { completeGraph, range } from "../../support/graphs.js";
import type { SentTask } from "../../support/watched-bus.js";
import { altered, needingTheTree, Simulation } from "../support.js";

const confirming = ({ operation }: Task) => operation === "separatePolicy";
const sentBy = ({ bus }: Simulation) => [...bus.sent.values()];
const trials = (simulation: Simulation) => sentBy(simulation).filter(({ task }) => confirming(task));
const shardOf = ({ task }: SentTask) => [task.separatePolicy?.shard.first, task.separatePolicy?.shard.stride];

/** Offers a policy as a heuristic node would. */
function offer({ coordinator }: Simulation, level: number, policy: number[]) {
  const candidate = new Candidate({ level, policy, searched: true });
  const { session } = coordinator;
  coordinator.receive(encode(Report, new Report({ protocol: PROTOCOL, session, candidate })));
}

/** A complete graph on which nothing improves the upper bound but what the test offers. */
function quietRun(separators: number): Simulation {
  const staff = { separator: separators, heuristic: 0, branch: 0 };
  return new Simulation({ graph: completeGraph(12), ask: { budget: 6 }, staff });
}

/** Plays the steps in turn, each until it returns true, and stops the run after the last. */
function inTurn(simulation: Simulation, ...steps: (() => unknown)[]): Promise<void> {
  return simulation.play(() => {
    if (steps[0]?.()) steps.shift();
    return steps.length === 0;
  });
}

/** A step that waits for the run's first searches to end, and then offers a policy. */
const offering = (simulation: Simulation, level: number, policy: number[]) => () => {
  if (simulation.goal.lower < 6 || !simulation.coordinator.run.largest.proven) return false;
  offer(simulation, level, policy);
  return true;
};

test.for([1, 2, 5])(
  "with %i separators a candidate is searched in as many shards, which cover each anchor once",
  async (n) => {
    const simulation = quietRun(n);
    await inTurn(simulation, offering(simulation, 7, range(5)), () => simulation.goal.upper === 7);
    const shards = trials(simulation).slice(0, n).map(shardOf);
    expect(shards).toEqual(range(n).map((first) => [first, n]));
  },
);

test("a candidate that its sender has searched is searched again, and a false one is refuted", async () => {
  const simulation = quietRun(2);
  await inTurn(simulation, offering(simulation, 7, range(3)), () => simulation.goal.upper < 12);
  expect(simulation.goal.upper).toBe(9);
});

test("the heuristics are stopped once a candidate meets the lower bound, and go on if it is refuted", async () => {
  const simulation = new Simulation({ graph: completeGraph(12), ask: { budget: 6 }, staff: { branch: 0 } });
  const improving = () => sentBy(simulation).filter(({ task }) => task.lowerLevel);
  let before = 0;
  let ends: unknown[] = [];
  let open: SentTask[] = [];
  simulation.bus.intercept = (_, task) => (task.lowerLevel ? [] : undefined);
  await inTurn(
    simulation,
    () => {
      before = improving().length;
      open = improving().filter(({ end }) => !end);
      return offering(simulation, 6, range(5))();
    },
    () => {
      ends = open.map(({ end }) => end);
      return simulation.goal.upper === 7;
    },
    () => improving().length > before,
  );
  expect(open.length).toBeGreaterThan(0);
  expect(improving().length).toBeGreaterThan(before);
  expect(ends).toEqual(open.map(() => "cancelled"));
});

test("shards follow the number of separators as they join and leave", async () => {
  const simulation = quietRun(1);
  const strides: unknown[] = [];
  const steps = [1, 4, 2].flatMap((count, i) => [
    () => {
      simulation.bus.staff("separator", count);
      return offering(simulation, 11 - i, range(1 + i))();
    },
    () =>
      simulation.goal.upper === 11 - i && strides.push(trials(simulation).at(-1)?.task.separatePolicy?.shard.stride),
  ]);
  await inTurn(simulation, ...steps);
  expect(strides).toEqual([1, 4, 2]);
});

test("the rest of a shard is split among separators that join in mid-search", async () => {
  const simulation = quietRun(1);
  simulation.bus.intercept = (report, task) => {
    if (!confirming(task) || trials(simulation).length > 1) return undefined;
    simulation.bus.staff("separator", 3);
    return [altered(report, { searched: new Searched({ next: 2, clear: true, level: 7 }) })];
  };
  await inTurn(simulation, offering(simulation, 7, range(5)), () => simulation.goal.upper === 7);
  expect(trials(simulation).slice(0, 4).map(shardOf).join(" ")).toBe("0,1 2,3 3,3 4,3");
});

test.for([
  [
    "times out",
    (report: Report, first: number) => [
      altered(report, { searched: new Searched({ next: first, clear: true, level: 7 }) }),
    ],
  ],
  ["stays silent", () => []],
] as const)("a shard that %s does not confirm the incumbent", async ([, answer]) => {
  const simulation = quietRun(2);
  let withheld = 0;
  simulation.bus.intercept = (report, task) => {
    const { first = 0, stride = 1 } = task.separatePolicy?.shard ?? {};
    const lastAnchor = coreSize(simulation.coordinator.graph, 7) - 1;
    if (!confirming(task) || (lastAnchor - first) % stride !== 0 || withheld === 6) return undefined;
    withheld++;
    expect(simulation.goal.upper).toBe(12);
    return [...answer(report, first)];
  };
  await inTurn(simulation, offering(simulation, 7, range(5)), () => simulation.goal.upper === 7);
  expect(withheld).toBe(6);
});

test("one shard's report, however often it comes, does not stand in for another's", async () => {
  const simulation = quietRun(2);
  simulation.bus.intercept = (report, task) => {
    if (!confirming(task)) return undefined;
    return task.separatePolicy?.shard.first === 0 ? range(5).map(() => encode(Report, report)) : [];
  };
  await inTurn(simulation, offering(simulation, 7, range(5)), () => trials(simulation).length > 5);
  expect(simulation.goal.upper).toBe(12);
});

test("a straggler's task is reissued, and the first answer cancels the other copy", async () => {
  const simulation = quietRun(1);
  simulation.bus.intercept = (_, task) => (task.id === trials(simulation)[0]?.task.id ? [] : undefined);
  await inTurn(simulation, offering(simulation, 7, range(5)), () => simulation.goal.upper === 7);
  const [first, second] = trials(simulation);
  expect(second.task.separatePolicy).toEqual(first.task.separatePolicy);
  expect([first.overdue, first.end, second.end]).toEqual([true, "cancelled", "finished"]);
});

test("a straggler's late answer still counts", async () => {
  const simulation = quietRun(1);
  const held: Report[] = [];
  simulation.bus.intercept = (report, task) => (confirming(task) && held.push(report) ? [] : undefined);
  const release = () => {
    if (held.length >= 2) simulation.coordinator.receive(encode(Report, held[0]));
    return held.length >= 2;
  };
  await inTurn(simulation, offering(simulation, 11, [0]), release, () => true);
  expect(
    trials(simulation)
      .slice(0, 2)
      .map(({ end }) => end),
  ).toEqual(["finished", "cancelled"]);
});

test("tasks for an outdated candidate are cancelled, and the better one takes their room at once", async () => {
  const simulation = quietRun(3);
  simulation.bus.intercept = (_, task) => (task.separatePolicy?.level === 9 && confirming(task) ? [] : undefined);
  await inTurn(
    simulation,
    offering(simulation, 9, range(3)),
    () => trials(simulation).length === 3 && offering(simulation, 7, range(5))(),
    () => simulation.goal.upper === 7,
  );
  const outdated = trials(simulation).filter(({ task }) => task.separatePolicy?.level === 9);
  expect(outdated.map(({ end, overdue }) => [end, overdue])).toEqual(range(3).map(() => ["cancelled", false]));
});

test("with no separator alive the run says so, waits, and ends when one joins", async () => {
  const simulation = new Simulation({ ...needingTheTree(), staff: { separator: 0 } });
  await simulation.play(() => {
    const reissued = sentBy(simulation).filter(({ role, overdue }) => role === "separator" && overdue).length;
    if (reissued < 3 || simulation.waits.length > 1) return;
    expect([simulation.waits, simulation.goal.lower]).toEqual([["separator"], 0]);
    simulation.bus.staff("separator", 1);
  });
  expect(simulation.waits).toEqual(["separator", undefined]);
});

test("a run that has ended leaves no task out", async () => {
  const simulation = new Simulation({ ...needingTheTree(), weather: { drop: 0.2, delay: 0.3 } });
  await simulation.play();
  expect(simulation.coordinator.run.treeNodes).toBeGreaterThan(1);
  expect(sentBy(simulation).filter(({ end }) => !end)).toEqual([]);
});

test("a report that arrives after the run has ended adds nothing to what its last checkpoint holds", () => {
  const { coordinator } = quietRun(1);
  const send = (clique: number[]) => {
    const cuts = toBytes(listCliques([clique]));
    coordinator.receive(encode(Report, new Report({ protocol: PROTOCOL, session: coordinator.session, cuts })));
  };
  send([0, 1, 2]);
  coordinator.halt();
  send([3, 4, 5]);
  expect(coordinator.run.pool.cuts).toBe(1);
});
