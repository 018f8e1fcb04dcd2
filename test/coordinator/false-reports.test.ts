import { expect, test } from "vitest";
import { LEAF } from "../../core/certificate/proof.js";
import { listCliques } from "../../core/graph/cliques.js";
import {
  Candidate,
  decode,
  Explored,
  encode,
  Packed,
  Piece,
  PiecesChecked,
  PROTOCOL,
  Query,
  Relaxed,
  Reply,
  Report,
  Searched,
  Step,
  type Task,
  toBytes,
} from "../../proto/index.js";
import { isClique } from "../support/brute-force.js";
import { randomSource, range } from "../support/graphs.js";
import { altered, needingTheTree, Simulation } from "./support.js";

type Lie = (report: Report, task: Task, simulation: Simulation) => Uint8Array | false | null | undefined;

/** Replaces the first three reports that the lie applies to. The solve checks its own bounds against brute force. */
async function solveDespite(lie: Lie): Promise<Simulation> {
  const simulation = new Simulation(needingTheTree());
  let told = 0;
  simulation.bus.intercept = (report, task) => {
    const bytes = told < 3 && lie(report, task, simulation);
    if (!bytes) return undefined;
    told++;
    return [bytes];
  };
  await simulation.play();
  expect(told).toBeGreaterThan(0);
  return simulation;
}

const cutsOf = (...cliques: number[][]) => toBytes(listCliques(cliques));
const candidate = (level: number, policy: number[]) => new Candidate({ level, policy, searched: true });
const confirming = ({ operation }: Task) => operation === "separatePolicy";
const everyVertex = ({ coordinator }: Simulation) => range(coordinator.graph.vertices);

/** Claims that the subtree is closed by one clique, or by none. */
function falseLeaf(subtree: number, clique?: number[]): Piece {
  const leaf = new Step({ kind: LEAF, denominator: 1, rows: clique ? [0] : [], multipliers: clique ? [1] : [] });
  return new Piece({ subtree, cliques: cutsOf(...(clique ? [clique] : [])), steps: [leaf] });
}

function exploredAs(report: Report, task: Task, make: (subtree: number, honest: Piece) => Piece) {
  if (!task.explore?.subtrees[0] || !report.explored) return undefined;
  const pieces = [encode(Piece, make(task.explore.subtrees[0].id, Piece.decode(report.explored.pieces[0])))];
  return altered(report, { explored: new Explored({ pieces }) });
}

const LIES: [what: string, reason: RegExp, lie: Lie][] = [
  ["a malformed message", /malformed/, () => Uint8Array.of(0xff, 0xff, 0xff)],
  ["a message that is cut short", /malformed/, (report) => encode(Report, report).subarray(0, 10)],
  ["an empty message", /protocol version 0/, () => new Uint8Array(0)],
  [
    "a message of another protocol version",
    new RegExp(`protocol version ${PROTOCOL + 1}`),
    (report) => altered(report, { protocol: PROTOCOL + 1 }),
  ],
  ["a cut that is no clique", /not a clique/, (report, _, run) => altered(report, { cuts: cutsOf(everyVertex(run)) })],
  ["a cut with a vertex that the graph lacks", /not a clique/, (report) => altered(report, { cuts: cutsOf([0, 99]) })],
  ["a cut that repeats a vertex", /not a clique/, (report) => altered(report, { cuts: cutsOf([1, 1, 1]) })],
  ["a cut that is cut short", /cut short/, (report) => altered(report, { cuts: toBytes(Uint32Array.of(5, 0, 1)) })],
  [
    "a packing that holds no clique",
    /not a clique/,
    (report, _, run) => report.packed && altered(report, { packed: new Packed({ cliques: cutsOf(everyVertex(run)) }) }),
  ],
  [
    "an incumbent over budget",
    /over the budget/,
    (report, _, run) => altered(report, { candidate: candidate(0, everyVertex(run)) }),
  ],
  [
    "an incumbent with an unknown vertex",
    /not in the graph/,
    (report) => altered(report, { candidate: candidate(1, [99]) }),
  ],
  ["an incumbent that lists a vertex twice", /twice/, (report) => altered(report, { candidate: candidate(1, [3, 3]) })],
  [
    "a leaf whose multipliers prove too little",
    /does not pass the budget/,
    (report, task) => exploredAs(report, task, (subtree) => falseLeaf(subtree)),
  ],
  [
    "a leaf that rests on a false clique",
    /not a clique of the graph/,
    (report, task, run) => exploredAs(report, task, (subtree) => falseLeaf(subtree, everyVertex(run))),
  ],
  [
    "a subtree that lacks a leaf",
    /a leaf is missing/,
    (report, task) => exploredAs(report, task, (_, piece) => new Piece({ ...piece, steps: piece.steps.slice(0, -1) })),
  ],
  [
    "a piece of another subtree",
    /another subtree/,
    (report, task) => exploredAs(report, task, (subtree, piece) => new Piece({ ...piece, subtree: subtree + 1 })),
  ],
  [
    "a piece that cannot be decoded",
    /a piece is malformed/,
    (report) => report.explored && altered(report, { explored: new Explored({ pieces: [Uint8Array.of(0xff)] }) }),
  ],
  [
    "a node's answer in a checker's place",
    /not a checker's/,
    (report) =>
      report.piecesChecked &&
      altered(report, { piecesChecked: new PiecesChecked({ pieces: [{ nodes: 1, opened: [] }] }) }),
  ],
  [
    "a root bound that rests on a false clique",
    /not a clique of the graph/,
    (report, _, run) =>
      report.relaxed &&
      altered(report, { relaxed: new Relaxed({ ...report.relaxed, proof: falseLeaf(0, everyVertex(run)) }) }),
  ],
  [
    "an outcome of the wrong kind",
    /has no answer to findLargest/,
    (report, task) => task.findLargest && altered(report, { searched: null, packed: new Packed() }),
  ],
  [
    "a shard that is neither clear nor refuted",
    /not clear, yet no clique/,
    (report, task) =>
      confirming(task) && altered(report, { cuts: cutsOf(), searched: new Searched({ next: 99, clear: false }) }),
  ],
  [
    "a shard that is clear at a higher level only",
    /not clear, yet no clique/,
    (report, task) =>
      confirming(task) &&
      altered(report, { cuts: cutsOf(), searched: new Searched({ next: 99, clear: true, level: 9 }) }),
  ],
  [
    "a refutation by a clique that is small enough",
    /do not refute/,
    (report, task) => confirming(task) && altered(report, { cuts: cutsOf([0]) }),
  ],
];

test.for(LIES)("%s is dropped and logged, and the solve ends right", async ([, reason, lie]) => {
  const { logged, coordinator } = await solveDespite(lie);
  expect(logged.length).toBeGreaterThan(0);
  for (const line of logged) {
    expect(line).toMatchObject({ level: "warn", message: "dropped a report", reason: expect.stringMatching(reason) });
  }
  for (const batch of coordinator.run.pool.kept) {
    for (let at = 0; at < batch.length; at += batch[at] + 1) {
      expect(isClique(coordinator.graph, batch.subarray(at + 1, at + 1 + batch[at]))).toBe(true);
    }
  }
});

test("an incumbent that separation refutes is dropped and logged, and the solve ends right", async () => {
  const { logged } = await solveDespite((report) => altered(report, { candidate: candidate(1, []) }));
  expect(logged).toContainEqual(expect.objectContaining({ level: "warn", message: "separation refuted a candidate" }));
});

test("a false incumbent below the lower bound does not hold up the run", async () => {
  const simulation = new Simulation({ ...needingTheTree(), staff: { heuristic: 0, separator: 1, branch: 1 } });
  simulation.bus.intercept = (report) => [altered(report, { candidate: candidate(0, []) })];
  await simulation.play();
  expect(simulation.goal.upper).toBe(simulation.optimum);
});

test("a report from an earlier life of the coordinator changes nothing", async () => {
  const { logged } = await solveDespite((report) => altered(report, { session: "0".repeat(16), failure: "old" }));
  expect(logged).toEqual([]);
});

test("reports with bytes changed at random never make a bound wrong", async () => {
  for (const seed of range(20)) {
    const random = randomSource(seed);
    const simulation = new Simulation({ ...needingTheTree(), seed });
    simulation.bus.intercept = (report) => {
      // That a shard is clear is the one claim of a node that the coordinator cannot check. Checkers are its own threads.
      if (report.searched || report.piecesChecked || random() < 0.7) return undefined;
      const bytes = encode(Report, report);
      bytes[Math.floor(random() * bytes.length)] ^= 1 << Math.floor(8 * random());
      return [bytes];
    };
    await simulation.play();
    expect(simulation.goal.upper).toBe(simulation.optimum);
  }
});

test("a report that overstates its time does not stretch the wait for a lost task", async () => {
  const simulation = new Simulation(needingTheTree());
  simulation.bus.intercept = (report) => [altered(report, { seconds: 1e6 })];
  await simulation.play();
  for (const { seconds } of simulation.coordinator.workers) expect(seconds).toBeLessThan(1000);
});

test("a task that only ever gets false reports fails the run and says why", async () => {
  const simulation = new Simulation(needingTheTree());
  simulation.bus.intercept = (report, task) => {
    const bytes = exploredAs(report, task, (subtree) => falseLeaf(subtree));
    return bytes && [bytes];
  };
  await expect(simulation.play()).rejects.toThrow(/branch task got 20 false reports.*does not pass the budget/);
});

test("a task that nobody can do fails the run with its node's message", async () => {
  const simulation = new Simulation(needingTheTree());
  simulation.bus.intercept = (report) => [altered(report, { failure: "It keeps killing its workers." })];
  await expect(simulation.play()).rejects.toThrow("It keeps killing its workers.");
});

test("a query that is malformed or of another version is refused", () => {
  const { coordinator } = new Simulation(needingTheTree());
  const query = (protocol: number) => encode(Query, new Query({ protocol, setup: true }));
  expect(() => coordinator.answer(Uint8Array.of(0xff))).toThrow(/malformed/);
  expect(() => coordinator.answer(query(PROTOCOL + 1))).toThrow(/protocol version/);
  expect(decode(Reply, coordinator.answer(query(PROTOCOL))).setup?.seed).toBe(1);
});
