import { expect, test } from "vitest";
import { newTree } from "../../coordinator/open-tree.js";
import { Exploration } from "../../coordinator/steps/exploration.js";
import { PARAMETERS } from "../../core/parameters.js";
import { randomSource, range } from "../support/graphs.js";

const [WORKERS, DEPTH] = [16, 120];
const TASKS = PARAMETERS.tree.jobsAWorker * WORKERS;

/** What a task leaves of a full binary tree: it closes the subtrees near the leaves, and is paused within the first other one. */
function piecesFor(subtrees, random: () => number) {
  let isPaused = false;
  return subtrees.map(({ decisions }) => {
    const below = DEPTH - decisions.length;
    const depths =
      isPaused || below < 40 * random() ? [] : range(below).filter((depth) => depth === 0 || random() < 0.9);
    const opened = depths.toReversed().map((depth) => ({
      decisions: range(decisions.length + depth + 1),
      turns: { removals: depth, keeps: 1 },
    }));
    const nodes = isPaused ? 0 : 1;
    isPaused ||= opened.length > 0;
    return { nodes, opened, lean: { removal: 1, whole: 2 } };
  });
}

test("the frontier of an endless tree stays below its depth times the tasks under way, in whatever order they end", () => {
  const random = randomSource(1);
  const tree = newTree(1, { level: 1, budget: 1 });
  const owner = { workOn: (request) => ({ request }), isWanted: () => true, keep() {}, finish() {} };
  const exploration = new Exploration({ parameters: PARAMETERS }, tree, undefined, owner);
  const turn = { running: 0, slice: 1, hasRoom: () => true, capacity: () => ({ workers: WORKERS }) };
  const running = [];
  const sizes = range(2000).map(() => {
    while (running.length < TASKS) {
      const job = exploration.next(turn);
      if (!job) break;
      running.push(job);
    }
    const [job] = running.splice(Math.floor(random() * running.length), 1);
    const pieces = piecesFor(job.request.subtrees, random);
    const followWith = (check) => check.accept({ secret: check.request.secret, fault: "", pieces });
    job.accept({ pieces: [] }, { followWith });
    return tree.frontier.open.size;
  });
  expect(Math.min(...sizes.slice(1000))).toBeGreaterThan(TASKS);
  expect(Math.max(...sizes)).toBeLessThan(TASKS * DEPTH);
});
