import { expect, test } from "vitest";
import { identify, restore, snapshot } from "../../app/checkpoint/snapshot.js";
import { Instance } from "../../app/instance.js";
import { Candidates } from "../../coordinator/candidates.js";
import { LowestLevel } from "../../coordinator/goal.js";
import { Run } from "../../coordinator/run.js";
import { CliqueNumber } from "../../coordinator/steps/clique-number.js";
import { Confirmer } from "../../coordinator/steps/confirmer.js";
import { NO_CLIQUES } from "../../core/graph/cliques.js";
import { innerOf } from "../../core/graph/ordered.js";
import { UNINTERRUPTED } from "../../core/kernel/control.js";
import { PARAMETERS } from "../../core/parameters.js";
import { VertexProblem } from "../../core/problems/vertex-problem.js";
import { prepared } from "../../io/prepared/graph.js";
import { FindLargest, RejectedMessage, SeparatePolicy, Shard } from "../../proto/index.js";
import { SILENT } from "../../runtime/bus.js";
import { SEPARATOR_HANDLERS } from "../../separator-node/handlers.js";
import {
  cliquesIn,
  countLeft,
  expectCuts,
  kernelOf,
  ordered,
  someVertices,
  sweep,
  tuned,
  unitCosts,
  workspaceOf,
} from "../core/kernel/support.js";
import { randomGraph, randomSource, range } from "../support/graphs.js";

const IDENTITY = identify(new Instance(await prepared(randomGraph(170, 0.8, 7))), "");
const SPLIT_FROM = 20;
const HARD = ordered(randomGraph(170, 0.8, 7));

const HURRIED = { ...UNINTERRUPTED, shouldPause: () => true };

function largestLeft(graph, policy = []) {
  const kernel = kernelOf(graph);
  kernel.scratch.setPolicy(policy);
  return sweep(kernel, { goal: "largest", level: 0 }).level;
}

function newRun(graph) {
  const run = new Run(new VertexProblem(graph, unitCosts(graph)), PARAMETERS, SILENT);
  run.goals = [new LowestLevel(run.bounds, 20)];
  return run;
}

function resumed(run) {
  const next = newRun(run.problem.graph);
  restore(next, IDENTITY, snapshot(run, IDENTITY, { seconds: 0, history: [] }), "a test");
  return next;
}

const TURN = { running: 0, slice: 0, hasRoom: () => true, capacity: () => ({ workers: 3, dedicated: 3 }) };

/** A separator that pauses whenever it can, and splits even short searches. */
function hurriedSeparator() {
  const workspace = workspaceOf(HARD, undefined, 1, tuned("confirmation", { splitFromNodes: SPLIT_FROM }));
  return ({ operation, request }) => SEPARATOR_HANDLERS[operation](request, { ...workspace, ...HURRIED });
}

function nextJob(step) {
  step.update();
  return step.next(TURN);
}

/** Each life of the run answers a few tasks, takes one more that is never answered, and is then lost. */
function inShortLives(first, stepOf, isDone) {
  const seen = { lives: 0, parts: 0, run: first };
  const separator = hurriedSeparator();
  for (let step = stepOf(first, 0); ; step = stepOf(seen.run, seen.lives)) {
    for (const _ of range(4)) {
      const job = nextJob(step);
      if (isDone(seen.run)) return seen;
      seen.parts += Number(job.request.shard.fixed.length > 0);
      const { answer, cuts = NO_CLIQUES } = separator(job);
      job.accept(answer, { cuts });
    }
    nextJob(step);
    if (isDone(seen.run)) return seen;
    seen.run = resumed(seen.run);
    expect(++seen.lives).toBeLessThan(2000);
  }
}

test.for([
  [110, 0.9],
  [170, 0.8],
  [400, 0.56],
])("the parts of a split anchor hold its largest clique, among %i vertices at density %f", ([vertices, density]) => {
  let foundInParts = 0;
  for (const seed of range(3)) {
    const graph = ordered(randomGraph(vertices, density, seed));
    const policy = someVertices(graph, 0.03 * seed, randomSource(seed));
    const [plain, kernel] = [kernelOf(graph), kernelOf(graph)];
    for (const each of [plain, kernel]) each.scratch.setPolicy(policy);
    for (const first of range(vertices).slice(-25)) {
      const anchor = { first, stride: vertices };
      // Extended outwards, a clique would count for an anchor that is not its own.
      const { level } = sweep(plain, { goal: "largest", level: 0, shard: anchor, bare: true });
      let largest = 0;
      for (const owed = level > 0 ? [anchor] : []; owed.length > 0 && largest === 0; ) {
        const shard = owed.pop();
        const found = sweep(
          kernel,
          { goal: "integer", level: level - 1, shard, splitFrom: SPLIT_FROM, maxCliques: 1 },
          HURRIED,
        );
        for (const clique of expectCuts(graph, found.cliques)) largest = countLeft(clique, policy);
        if (largest > 0 && shard.fixed) foundInParts++;
        if (!found.finished) owed.push({ ...shard, first: found.next }, ...found.parts);
      }
      expect(largest).toBeGreaterThanOrEqual(level);
    }
  }
  expect(foundInParts).toBeGreaterThan(0);
});

test("an anchor that was split is not remembered as clear", () => {
  const level = largestLeft(HARD) - 1;
  const kernel = kernelOf(HARD);
  let split = 0;
  for (const first of range(HARD.vertices)) {
    const shard = { first, stride: HARD.vertices };
    split += sweep(kernel, { goal: "integer", level, shard, splitFrom: SPLIT_FROM }, HURRIED).parts.length;
  }
  const request = { goal: "integer", level } as const;
  expect(split).toBeGreaterThan(0);
  expect(cliquesIn(sweep(kernel, request).cliques)).toEqual(cliquesIn(sweep(kernelOf(HARD), request).cliques));
});

test("the search for the clique number goes on across checkpoints, inside anchors too", () => {
  const { run, lives, parts } = inShortLives(
    newRun(HARD),
    (run) => new CliqueNumber(run),
    ({ largest }) => largest.proven,
  );
  expect(run.largest.clique).toHaveLength(largestLeft(HARD));
  expect(Math.min(lives, parts)).toBeGreaterThan(3);
});

test.for([0, 1])("a candidate that claims %i too little is confirmed at its true level across checkpoints", (short) => {
  const policy = range(10);
  const level = largestLeft(HARD, policy);
  const confirmerOf = (run, life) => {
    const candidates = new Candidates(run, run.goals[0]);
    if (life === 0) candidates.offer({ level: level - short, policy, searched: true }, "heuristic");
    return new Confirmer(run, run.goals[0], candidates, {
      workOn: (fields) => ({ operation: "separatePolicy", request: new SeparatePolicy({ ...fields, maxCliques: 1 }) }),
    });
  };
  const { run, lives, parts } = inShortLives(newRun(HARD), confirmerOf, ({ goals }) => goals[0].upper <= level);
  expect(run.goals[0].incumbent).toMatchObject({ level, policy });
  expect(Math.min(lives, parts)).toBeGreaterThan(3);
  expect(run.trials.size).toBe(0);
});

test.for([
  ["a vertex outside the graph", { fixed: [169], among: [170] }],
  ["a vertex that is no inner neighbour", { fixed: [0], among: [169] }],
  ["a vertex listed twice", { fixed: [169, 169] }],
  ["no stride", { fixed: [169], stride: 0 }],
  ["more fixed vertices than the level", { fixed: [169, ...innerOf(HARD, 169).slice(0, 60)] }],
])("a part with %s is refused by the coordinator and by a separator", ([, fields]) => {
  const part = new Shard({ first: 0, stride: 1, ...fields });
  const separator = hurriedSeparator();
  const job = nextJob(new CliqueNumber(newRun(HARD)));
  const { answer, cuts } = separator(job);
  answer.parts = [part];
  expect(() => job.accept(answer, { cuts })).toThrow(RejectedMessage);
  expect(() => separator({ ...job, request: new FindLargest({ shard: part, level: 20 }) })).toThrow(RejectedMessage);
});
