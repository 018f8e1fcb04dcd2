import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BranchNode } from "../../../branch-node/branch-node.js";
import { Master } from "../../../coordinator/master/master.js";
import { Frontier, PieceChecker } from "../../../core/certificate/proof.js";
import { CliqueChecker, listCliques, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { Ascent } from "../../../core/kernel/ascent.js";
import { UNINTERRUPTED } from "../../../core/kernel/kernel.js";
import { warmRows } from "../../../core/lp/warm-rows.js";
import { Tree } from "../../../core/tree/tree.js";
import { Explore, Question, RelaxByAscent, RelaxBySimplex } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import {
  circulantGraph,
  communityGraph,
  completeGraph,
  cycleGraph,
  disjointUnion,
  graphOf,
  graphWhere,
  randomGraph,
  randomSource,
  range,
  seeded,
  seeds,
  smallGraphs,
} from "../../support/graphs.js";
import {
  cliquesAbove,
  costOf,
  kernelOf,
  ordered,
  poolOf,
  randomCosts,
  sweep,
  unitCosts,
  workspaceOf,
} from "../kernel/support.js";

const treeOf = (kernel, level) => new Tree(kernel, level, kernel.meter);

const pricesOf = (costs) => ({
  costs: Array.from(costs, (cost) => (cost === Infinity ? 1 : cost)),
  protect: range(costs.length).filter((v) => costs[v] === Infinity),
});

/** Explores subtrees in a random order with random pauses, checking each piece. Returns a policy, or none. */
async function decide(tree, graph, costs, question, random) {
  const checker = new PieceChecker(new CliqueChecker(graph), costs);
  const frontier = new Frontier();
  const control = { shouldStop: () => false, shouldPause: () => random() < 0.3 };
  while (frontier.open.size > 0) {
    const [id, path] = [...frontier.open][Math.floor(random() * frontier.open.size)];
    const { piece, policy } = await tree.explore(id, path, question.budget, control);
    if (policy) return policy;
    frontier.advance(id, checker.check(piece, path, question));
  }
  return undefined;
}

describe.each(["the dense tableau", "HiGHS"])("a tree on %s", (solver) => {
  test("finds a policy at the least cost of a level, and proves that there is none below it", async () => {
    const property = fc.asyncProperty(smallGraphs(13, 4), seeds, async (input, seed) => {
      const random = randomSource(seed);
      const graph = ordered(input);
      const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random, random() < 0.5 ? 5 : 1e9);
      const level = Math.floor(random() * cliqueNumber(graph));
      const least = levelCost(graph, level, pricesOf(costs));
      const tree = treeOf(kernelOf(graph, costs), level);
      if (solver === "HiGHS") await tree.useHighs();
      const tooLittle = least === Infinity ? 2e10 : least - 1;
      expect(await decide(tree, graph, costs, { level, budget: tooLittle }, random)).toBeUndefined();
      if (least < Infinity) {
        const policy = await decide(tree, graph, costs, { level, budget: least }, random);
        expect(costOf(policy, costs)).toBe(least);
        expect(cliqueNumber(graph, policy)).toBeLessThanOrEqual(level);
      }
      tree.dispose();
    });
    await fc.assert(property, seeded(150));
  });
});

/** A branch node, asked as a tree is. It starts with the cuts that a root would have found. */
function asTree(node, workspace, level, cuts) {
  const batches = [listCliques(cuts)];
  return {
    async explore(id, decisions, budget, control) {
      const request = new Explore({ question: { level, budget }, subtrees: [{ id, decisions }] });
      const { answer: explored } = await node.explore(request, {
        ...workspace,
        ...control,
        newCuts: async () => batches.pop() ?? NO_CLIQUES,
      });
      return { piece: fromPiece(explored.pieces[0]), policy: explored.candidate?.policy };
    },
  };
}

test.each([
  ["never", Infinity],
  ["after its first task", 0],
])("a branch node that reduces a sparse graph %s decides falling and rising levels", async (_, secondsPerEdge) => {
  for (const seed of range(40)) {
    const random = randomSource(seed);
    const part = communityGraph(12, 5, 5, seed);
    const graph = ordered(disjointUnion(part, part, part));
    const costs = unitCosts(graph);
    const workspace = workspaceOf(graph);
    const node = new BranchNode(workspace, secondsPerEdge);
    for (const level of [3, 1, 2]) {
      const least = 3 * levelCost(part, level);
      const cuts = cliquesAbove(graph, level).filter(() => random() < 0.7);
      const tree = asTree(node, workspace, level, cuts);
      if (least > 0) expect(await decide(tree, graph, costs, { level, budget: least - 1 }, random)).toBeUndefined();
      const policy = await decide(tree, graph, costs, { level, budget: least }, random);
      expect(policy).toHaveLength(least);
      expect(cliqueNumber(graph, policy)).toBeLessThanOrEqual(level);
    }
    node.dispose();
  }
});

test("dual ascent starts an LP with the rows that bind, and without the others", () => {
  const graph = ordered(disjointUnion(completeGraph(5), completeGraph(4), completeGraph(3)));
  const kernel = kernelOf(graph);
  const pool = poolOf(kernel, cliquesAbove(graph, 2), 3);
  const { bounds } = pool.table();
  const sizes = Array.from(bounds.subarray(1), (end, row) => end - bounds[row]);
  const rows = warmRows(new Ascent(pool), kernel.scratch, 10, UNINTERRUPTED);
  expect(new Set(rows.map((row) => sizes[row]))).toEqual(new Set([4, 5]));
});

test.each([1, 1e6])("a tree closes 30 odd cycles at its root, beside a vertex that costs %d", async (dearest) => {
  const graph = ordered(disjointUnion(...range(30).map(() => cycleGraph(5)), completeGraph(2)));
  const costs = unitCosts(graph).fill(dearest, -1);
  const question = { level: 1, budget: 90 };
  const tree = treeOf(kernelOf(graph, costs), 1);
  tree.pool.addCliques(listCliques(cliquesAbove(graph, 1)));
  const { piece } = await tree.explore(0, [], question.budget, { shouldStop: () => false, shouldPause: () => true });
  expect(new PieceChecker(new CliqueChecker(graph), costs).check(piece, [], question)).toEqual([]);
  expect(await decide(tree, graph, costs, { level: 1, budget: 91 }, () => 0.5)).toHaveLength(91);
});

describe("a policy that a tree meets in a dense graph", () => {
  const explore = (tree) => tree.explore(0, [], 0, UNINTERRUPTED);
  const largest = (graph) => sweep(kernelOf(graph), { goal: "largest", level: 0 });

  test.each([
    [20, true],
    [170, false],
  ])("of %d vertices is called searched: %s", async (vertices, searched) => {
    const graph = ordered(randomGraph(vertices, 0.8, 7));
    expect(await explore(treeOf(kernelOf(graph), largest(graph).level))).toMatchObject({ policy: [], searched });
  });

  test("leaves its node open, to be closed by a clique that the short searches missed", async () => {
    const hidden = 27;
    const question = { level: hidden - 1, budget: 0 };
    let missed = 0;
    for (const seed of range(8)) {
      const random = randomSource(seed);
      const joined = (u, v) => Math.max(u, v) < hidden || random() < (Math.min(u, v) < hidden ? 0.69 : 0.75);
      const { graph, rank } = orderGraph(graphWhere(300, joined));
      const checker = new PieceChecker(new CliqueChecker(graph), unitCosts(graph));
      const tree = treeOf(kernelOf(graph), question.level);
      const first = await explore(tree);
      if (!first.policy) continue;
      missed++;
      expect(first.searched).toBe(false);
      expect(checker.check(first.piece, [], question)).toEqual([[]]);
      tree.pool.addCliques(listCliques([rank.slice(0, hidden).sort()]));
      const second = await explore(tree);
      expect(second.policy).toBeUndefined();
      expect(checker.check(second.piece, [], question)).toEqual([]);
    }
    expect(missed).toBeGreaterThan(0);
  });
});

test("a tree whose LP outgrows the tableau goes on in HiGHS", async () => {
  const triangles = range(500).flatMap((i) => [0, 1, 2].map((j) => [3 * i + j, 3 * i + ((j + 1) % 3)] as const));
  const graph = ordered(graphOf(1500, triangles));
  const tree = treeOf(kernelOf(graph), 2);
  const costs = unitCosts(graph);
  expect(await decide(tree, graph, costs, { level: 2, budget: 499 }, () => 0.5)).toBeUndefined();
  expect(await decide(tree, graph, costs, { level: 2, budget: 500 }, () => 0.5)).toHaveLength(500);
  tree.dispose();
});

describe.each([false, true])("the root relaxation, exact: %s", (exact) => {
  async function relax(graph, level, budget) {
    const root = new Master(workspaceOf(graph));
    const batches = [listCliques(cliquesAbove(graph, level))];
    const assignment = { ...UNINTERRUPTED, floor: 0, newCuts: async () => batches.pop() ?? NO_CLIQUES, stream() {} };
    const question = new Question({ level, budget });
    const request = { question, weakest: question };
    const { answer: relaxed } = await (exact
      ? root.relaxBySimplex(new RelaxBySimplex(request), assignment)
      : root.relaxByAscent(new RelaxByAscent(request), assignment));
    root.dispose();
    return relaxed;
  }

  test("proves that an odd cycle's edges need half of its vertices, and no more than that", async () => {
    const cycle = ordered(cycleGraph(41));
    const { proof } = await relax(cycle, 1, 20);
    const checker = new PieceChecker(new CliqueChecker(cycle), unitCosts(cycle));
    expect(checker.rootBound(fromPiece(proof)).leastCost(1)).toBe(21);
    expect((await relax(cycle, 1, 21)).proof).toBeNull();
  });

  test("rounds up each of three odd cycles by itself", async () => {
    const cycles = ordered(disjointUnion(cycleGraph(21), cycleGraph(31), cycleGraph(41)));
    expect((await relax(cycles, 1, 47)).proof).not.toBeNull();
    expect((await relax(cycles, 1, 48)).proof).toBeNull();
  });

  test("never proves that a sufficient budget is too small", async () => {
    for (const seed of range(20)) {
      const graph = ordered(circulantGraph(13, 0.6, seed));
      const level = Math.max(1, cliqueNumber(graph) - 1);
      expect((await relax(graph, level, levelCost(graph, level))).proof).toBeNull();
    }
  });
});
