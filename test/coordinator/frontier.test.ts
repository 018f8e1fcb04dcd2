import { expect, test } from "vitest";
import { newTree } from "../../coordinator/open-tree.js";
import { Exploration } from "../../coordinator/steps/exploration.js";
import { PARAMETERS } from "../../core/parameters.js";
import { randomSource, range } from "../support/graphs.js";

const WORKERS = 16;
const TASKS = PARAMETERS.tree.jobsAWorker * WORKERS;
const NODES_A_TASK = 100;
const GAP = 14;

/** A depth-first search in which each branching closes a random part of the gap. A subtree's one decision holds what is left of that. */
function piecesFor(subtrees, random: () => number) {
  let allowed = NODES_A_TASK;
  return subtrees.map(({ decisions: [gap] }) => {
    const stack = [{ gap, turns: { removals: 0, keeps: 0 } }];
    let nodes = 0;
    for (; allowed > 0 && stack.length > 0; allowed--, nodes++) {
      const { gap, turns } = stack.pop();
      if (gap <= 0) continue;
      stack.push({ gap: gap - 3 * random(), turns: { ...turns, keeps: turns.keeps + 1 } });
      stack.push({ gap: gap - 0.3 * random(), turns: { ...turns, removals: turns.removals + 1 } });
    }
    const opened = stack.reverse().map(({ gap, turns }) => ({ decisions: [gap], turns }));
    return { nodes, opened, lean: { removal: 1, whole: 2 } };
  });
}

/** The size of the frontier after each task, when tasks end in any order. */
function frontierSizes(parameters) {
  const random = randomSource(1);
  const tree = newTree(1, { level: 1, budget: 1 }, [GAP]);
  const owner = { workOn: (request) => ({ request }), isWanted: () => true, keep() {}, finish() {} };
  const exploration = new Exploration({ parameters }, tree, undefined, owner);
  const turn = { running: 0, slice: 1, hasRoom: () => true, capacity: () => ({ workers: WORKERS }) };
  const running = [];
  return range(10_000).map(() => {
    while (running.length < TASKS) {
      const job = exploration.next(turn);
      if (!job) break;
      running.push(job);
    }
    const [job] = running.splice(Math.floor(random() * running.length), 1);
    const pieces = piecesFor(job.request.subtrees, random);
    const followWith = (check) => check.accept({ secret: check.request.secret, fault: "", pieces }, { gained() {} });
    job.accept({ pieces: [] }, { followWith });
    return tree.frontier.open.size;
  });
}

test("the frontier of an endless tree stops growing, which it would not if the newest subtrees always went first", () => {
  const growthWith = (frontierAWorker: number) => {
    const sizes = frontierSizes({ ...PARAMETERS, tree: { ...PARAMETERS.tree, frontierAWorker } });
    return Math.max(...sizes.slice(-2000)) / Math.max(...sizes.slice(0, 2000));
  };
  expect(growthWith(PARAMETERS.tree.frontierAWorker)).toBeLessThan(1);
  expect(growthWith(Infinity)).toBeGreaterThan(1.1);
});
