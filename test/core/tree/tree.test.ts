import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BranchNode } from "../../../branch-node/branch-node.js";
import { Master } from "../../../coordinator/master/master.js";
import { Frontier } from "../../../core/certificate/proof.js";
import { listCliques, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { CliqueSeparator, NearCliqueSeparator } from "../../../core/separators/cliques.js";
import { ZeroHalfSeparator } from "../../../core/separators/zero-half.js";
import { Tree } from "../../../core/tree/tree.js";
import { Explore, Question, RelaxByAscent } from "../../../proto/index.js";
import { decodePiece, fromPiece } from "../../../proto/pieces.js";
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
import { checkerOf } from "../certificate/support.js";
import {
  cliquesAbove,
  costOf,
  kernelOf,
  ordered,
  randomCosts,
  sweep,
  tuned,
  unitCosts,
  workspaceOf,
} from "../kernel/support.js";

function treeOf(workspace, level, separators = undefined) {
  const tree = new Tree(workspace, separators);
  tree.setLevel(level);
  return tree;
}

const pricesOf = (costs) => ({
  costs: Array.from(costs, (cost) => (cost === Infinity ? 1 : cost)),
  protect: range(costs.length).filter((v) => costs[v] === Infinity),
});

/** Explores subtrees in a random order with random pauses, checking each piece. Returns a policy, or none. */
async function decide(tree, graph, costs, question, random, onPiece = (_) => {}) {
  const checker = checkerOf(graph, costs);
  const frontier = new Frontier();
  const control = { shouldStop: () => false, shouldPause: () => random() < 0.3 };
  while (frontier.open.size > 0) {
    const [id, path] = [...frontier.open][Math.floor(random() * frontier.open.size)];
    const { piece, policy } = await tree.explore(id, path, question, control);
    if (policy) return policy;
    onPiece(piece);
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
      const tree = treeOf(workspaceOf(graph, costs), level);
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
function asTree(node, workspace, cuts) {
  const batches = [listCliques(cuts)];
  return {
    async explore(id, decisions, question, control) {
      const request = new Explore({ question, subtrees: [{ id, decisions }] });
      const { answer: explored } = await node.explore(request, {
        ...workspace,
        ...control,
        newCuts: async () => batches.pop() ?? NO_CLIQUES,
        newLeaves: async () => [],
      });
      return { piece: decodePiece(explored.pieces[0]), policy: explored.candidate?.policy };
    },
  };
}

test("a branch node decides falling and rising levels", async () => {
  for (const seed of range(40)) {
    const random = randomSource(seed);
    const part = communityGraph(12, 5, 5, seed);
    const graph = ordered(disjointUnion(part, part, part));
    const costs = unitCosts(graph);
    const workspace = workspaceOf(graph);
    const node = new BranchNode(workspace);
    for (const level of [3, 1, 2]) {
      const least = 3 * levelCost(part, level);
      const cuts = cliquesAbove(graph, level).filter(() => random() < 0.7);
      const tree = asTree(node, workspace, cuts);
      if (least > 0) expect(await decide(tree, graph, costs, { level, budget: least - 1 }, random)).toBeUndefined();
      const policy = await decide(tree, graph, costs, { level, budget: least }, random);
      expect(policy).toHaveLength(least);
      expect(cliqueNumber(graph, policy)).toBeLessThanOrEqual(level);
    }
    node.dispose();
  }
});

test.for(["the dense tableau", "HiGHS"])("a tree on %s takes zero-half cuts as it takes cliques", async (solver) => {
  const separators = [CliqueSeparator, NearCliqueSeparator, ZeroHalfSeparator];
  // Separation never runs out of time, and the pool is always short of room.
  const { dense, sparse, ...parameters } = tuned("tree", { poolRows: 4 });
  const profiles = { dense: { ...dense, separationShare: 1e9 }, sparse: { ...sparse, separationShare: 1e9 } };
  let leaves = 0;
  const count = ({ steps }) => {
    leaves += steps.filter(({ cuts }) => cuts.length > 0).length;
  };
  for (const seed of range(40)) {
    const random = randomSource(seed);
    const graph = ordered(circulantGraph(13 + (seed % 3), 0.55, seed));
    const costs = unitCosts(graph);
    const tree = new Tree(workspaceOf(graph, costs, seed, { ...parameters, ...profiles }), separators);
    for (const level of [2, 1, 3]) {
      const least = levelCost(graph, level);
      tree.setLevel(level);
      if (solver === "HiGHS") await tree.useHighs();
      if (least > 0)
        expect(await decide(tree, graph, costs, { level, budget: least - 1 }, random, count)).toBeUndefined();
      expect(await decide(tree, graph, costs, { level, budget: least }, random)).toHaveLength(least);
    }
    tree.dispose();
  }
  expect(leaves).toBeGreaterThan(5);
});

test.each([1, 1e6])("a tree closes 30 odd cycles at its root, beside a vertex that costs %d", async (dearest) => {
  const graph = ordered(disjointUnion(...range(30).map(() => cycleGraph(5)), completeGraph(2)));
  const costs = unitCosts(graph).fill(dearest, -1);
  const question = { level: 1, budget: 90 };
  const tree = treeOf(workspaceOf(graph, costs), 1);
  tree.pool.addCliques(listCliques(cliquesAbove(graph, 1)));
  const { piece } = await tree.explore(0, [], question, { shouldStop: () => false, shouldPause: () => true });
  expect(checkerOf(graph, costs).check(piece, [], question)).toEqual([]);
  expect(await decide(tree, graph, costs, { level: 1, budget: 91 }, () => 0.5)).toHaveLength(91);
});

describe("a policy that a tree meets in a dense graph", () => {
  const explore = (tree) => tree.explore(0, [], { level: tree.pool.level, budget: 0 }, UNINTERRUPTED);
  const largest = (graph) => sweep(kernelOf(graph), { goal: "largest", level: 0 });

  test.each([
    [20, true],
    [170, false],
  ])("of %d vertices is called searched: %s", async (vertices, searched) => {
    const graph = ordered(randomGraph(vertices, 0.8, 7));
    expect(await explore(treeOf(workspaceOf(graph), largest(graph).level))).toMatchObject({ policy: [], searched });
  });

  test("leaves its node open, to be closed by a clique that the short searches missed", async () => {
    const hidden = 27;
    const question = { level: hidden - 1, budget: 0 };
    let missed = 0;
    for (const seed of range(8)) {
      const random = randomSource(seed);
      const joined = (u, v) => Math.max(u, v) < hidden || random() < (Math.min(u, v) < hidden ? 0.69 : 0.75);
      const { graph, rank } = orderGraph(graphWhere(300, joined));
      const checker = checkerOf(graph, unitCosts(graph));
      const tree = treeOf(workspaceOf(graph), question.level);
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
  const tree = treeOf(workspaceOf(graph), 2);
  const costs = unitCosts(graph);
  expect(await decide(tree, graph, costs, { level: 2, budget: 499 }, () => 0.5)).toBeUndefined();
  expect(await decide(tree, graph, costs, { level: 2, budget: 500 }, () => 0.5)).toHaveLength(500);
  tree.dispose();
});

describe("the root relaxation", () => {
  async function relax(graph, level, budget) {
    const workspace = workspaceOf(graph);
    const root = new Master(workspace);
    const batches = [listCliques(cliquesAbove(graph, level))];
    const assignment = {
      ...UNINTERRUPTED,
      ...workspace,
      newCuts: async () => batches.pop() ?? NO_CLIQUES,
      newLeaves: async () => [],
      stream() {},
    };
    const question = new Question({ level, budget });
    const request = { question, weakest: question };
    const { answer: relaxed } = await root.relaxByAscent(new RelaxByAscent(request), assignment);
    return relaxed;
  }

  test("proves that an odd cycle's edges need half of its vertices, and no more than that", async () => {
    const cycle = ordered(cycleGraph(41));
    const { proof } = await relax(cycle, 1, 20);
    const checker = checkerOf(cycle, unitCosts(cycle));
    expect(checker.rootBound(fromPiece(proof))(1).leastCost()).toBe(21);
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
