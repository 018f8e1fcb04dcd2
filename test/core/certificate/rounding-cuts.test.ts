import { expect, test } from "vitest";
import { graphFromEdges, verify } from "../../../app/index.js";
import { keeping, removal } from "../../../core/certificate/decisions.js";
import { LEAF, type ProofStep, type RoundingCut, step } from "../../../core/certificate/proof.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { keyOf, rowsOfCuts } from "../../../core/rows/cuts.js";
import { cliqueNumber } from "../../support/brute-force.js";
import { temporaryFile } from "../../support/cli.js";
import { cycleGraph, forGraphs, range, smallGraphs } from "../../support/graphs.js";
import { cliquesAbove, ordered, randomCosts, unitCosts } from "../kernel/support.js";
import { labelled, sealed } from "./files.js";
import { checkCertificate, rounded, roundedComponents } from "./independent-checker.js";
import { checkerOf, costUnder } from "./support.js";

const RING = ordered(cycleGraph(5));
const ringPiece = (fields: Partial<ProofStep> = {}, cut: Partial<RoundingCut> = {}) => ({
  subtree: 0,
  cliques: listCliques(cliquesAbove(RING, 1)),
  cuts: [{ rows: range(5), cuts: [], struck: [], divisor: 2, ...cut }],
  steps: [step(LEAF, { cuts: [0], multipliers: [1], denominator: 1, ...fields })],
});
const ringChecker = () => checkerOf(RING, unitCosts(RING));

test("half of an odd ring's edges shows its cost, at the level that it is asked about", () => {
  expect(range(4).map((level) => ringChecker().rootBound(ringPiece())(level).leastCost())).toEqual([5, 3, 0, 0]);
  expect(ringChecker().check(ringPiece(), [], { level: 1, budget: 2 })).toEqual([]);
  expect(() => ringChecker().check(ringPiece(), [], { level: 1, budget: 3 })).toThrow(/does not pass the budget/);
});

test.for<[string, Partial<ProofStep>, Partial<RoundingCut>, RegExp]>([
  ["is its own parent", {}, { cuts: [0] }, /does not come before it/],
  ["strikes out a stranger", {}, { struck: [99] }, /does not hold/],
  ["strikes out a vertex too often", {}, { struck: [0, 0, 0] }, /does not hold/],
  ["divides by 0", {}, { divisor: 0 }, /divisor/],
  ["divides by a fraction", {}, { divisor: 2.5 }, /divisor/],
  ["is not there", { cuts: [1] }, {}, /no cut 1/],
  ["has no multiplier", { multipliers: [] }, {}, /do not pair up/],
  ["has a negative multiplier", { multipliers: [-1] }, {}, /negative/],
  ["could make a load inexact", { multipliers: [2 ** 51] }, {}, /too large/],
])("a rounding cut that %s is refused", ([, fields, cut, reason]) => {
  expect(() => ringChecker().check(ringPiece(fields, cut), [], { level: 1, budget: 2 })).toThrow(reason);
});

test("cuts whose lengths multiply are refused before they fill the memory", () => {
  const cuts = range(9).map((made) => ({
    rows: made === 0 ? [0] : [],
    cuts: made === 0 ? [] : Array(2000).fill(made - 1),
    struck: [],
    divisor: 2,
  }));
  expect(() => rowsOfCuts(cuts, () => VertexProblem.prototype.rowOf(Uint32Array.of(0, 1), 1))).toThrow(/too long/);
});

test("any rounding cuts, under any decisions, give the specification's bound, and never more than the true cost", () => {
  let tight = 0;
  forGraphs(smallGraphs(8, 3), 1000, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = randomCosts(graph, random, 3);
    const level = below(cliqueNumber(graph));
    const cliques = cliquesAbove(graph, Math.max(0, level - 2));
    const path = range(graph.vertices).flatMap((v) =>
      costs[v] < Infinity && random() < 0.15 ? [keeping, removal][below(2)](v) : [],
    );
    const state = range(graph.vertices).map((v) => {
      if (path.includes(removal(v))) return "removed";
      return costs[v] === Infinity || path.includes(keeping(v)) ? "kept" : "free";
    });
    const all = cliques.map((clique): { clique: number[]; demand?: number } => ({ clique }));
    const cuts = range(1 + below(4)).map((): RoundingCut => {
      const parents = range(1 + below(5)).map(() => below(all.length));
      const struck = parents.flatMap((parent) => all[parent].clique).filter(() => random() < 0.15);
      const divisor = [2, 2, 3, 5][below(4)];
      all.push(
        rounded(
          parents.map((parent) => all[parent]),
          struck,
          divisor,
          level,
        ),
      );
      const earlier = parents.flatMap((parent) => (parent < cliques.length ? [] : parent - cliques.length));
      return { rows: parents.filter((parent) => parent < cliques.length), cuts: earlier, struck, divisor };
    });
    const denominator = 1 + below(3);
    const multipliers = range(all.length).map((i) => (i < cliques.length ? +(random() < 0.1) : below(3)));
    const rows = all.map((row, i) => ({ ...row, y: BigInt(multipliers[i]) }));
    const reduced = range(graph.vertices).map((v) => BigInt(state[v] === "kept" ? 0 : denominator * costs[v]));
    for (const { clique, y } of rows) for (const v of clique) reduced[v] -= y;
    const paid = costs.reduce((sum, cost, v) => sum + (state[v] === "removed" ? cost : 0), 0);
    const bound = paid + Number(roundedComponents(rows, state, reduced, BigInt(denominator), level));

    const fields = { denominator, multipliers, cuts: range(cuts.length) };
    const piece = {
      subtree: 1,
      cliques: listCliques(cliques),
      cuts,
      steps: [step(LEAF, { ...fields, rows: range(cliques.length) })],
    };
    const check = (budget: number) => checkerOf(graph, costs).check(piece, path, { level, budget });
    if (bound > 0) expect(check(bound - 1)).toEqual([]);
    expect(() => check(Math.max(0, bound))).toThrow(/does not pass/);
    const optimum = costUnder(graph, costs, level, path);
    expect(bound).toBeLessThanOrEqual(optimum);
    tight += Number(bound === optimum && bound > paid);
  });
  expect(tight).toBeGreaterThan(20);
});

test.for<[unknown, RegExp | undefined]>([
  [[[range(5), []]], undefined],
  [[[range(5), [0]]], /does not pass the budget/],
  [[[range(5), [5]]], /not in the graph/],
  [[[[0, 1, 2, 3, -1], []]], /parents is not a whole number/],
  [[[range(5)]], /struck vertices are not a list/],
  [[7], /parts are not a list/],
  [null, /halves are not a list/],
])("both checkers agree on a file of version 4 with the halves %j", async ([halves, reason]) => {
  await expectVerdict({ nodes: [["halves", 1, range(5), [0, 0, 0, 0, 0, 1], halves]] }, reason, 4);
});

const EDGES = range(5).map((v) => [v, (v + 1) % 5] as const);
const HALF = ["rounding", 2, range(5), [], []];
const LEAF_OF_CUT = ["leaf", 1, [], [1], [0]];
/** With vertex 0 removed two edges are left, and with it kept its neighbours must go, and an end of the last edge. */
const TREE = [
  ["branch", 0],
  ["leaf", 1, [1, 3], [1, 1]],
  ["leaf", 1, [0, 2, 4], [1, 1, 1]],
];
const rank = (changes = {}) =>
  Object.values({
    kind: "rank",
    vertices: range(5),
    weights: [1, 1, 1, 1, 1],
    demand: 3,
    cliques: EDGES,
    cuts: [],
    nodes: TREE,
    ...changes,
  });

test.for<[string, unknown[], RegExp?]>([
  ["a half", [HALF]],
  [
    "a third of the doubled edges, which is too weak",
    [["rounding", 3, [...range(5), ...range(5)], [], []]],
    /does not pass/,
  ],
  ["a divisor of 1", [["rounding", 1, range(5), [], []]], /divisor/],
  ["a cut of no known kind", [["guess", 2, range(5), [], []]], /no known kind/],
  ["no cut", [], /no cut 0/],
  ["a rank cut", [rank()]],
  ["a rank cut that rests on a half", [rank({ cuts: [HALF], nodes: [LEAF_OF_CUT] })]],
  ["a rank cut that demands too much", [rank({ demand: 4 })], /does not pass/],
  [
    "a rank cut that leaves out a vertex of its cliques",
    [rank({ vertices: range(4), weights: [1, 1, 1, 1] })],
    /does not pass/,
  ],
  ["a rank cut with a weight of 0", [rank({ weights: [1, 1, 1, 1, 0] })], /out of range/],
  ["a rank cut that lacks a weight", [rank({ weights: [1, 1, 1, 1] })], /out of range/],
  [
    "a rank cut that lists a vertex twice",
    [rank({ vertices: [0, 1, 2, 3, 4, 4], weights: [1, 1, 1, 1, 1, 1] })],
    /twice/,
  ],
  ["a rank cut with a false clique", [rank({ cliques: EDGES.with(1, [1, 3]) })], /not a clique/],
  ["a rank cut whose tree is open", [rank({ nodes: TREE.with(2, ["open"]) })], /left open/],
  ["a rank cut whose tree lacks a leaf", [rank({ nodes: TREE.slice(0, 2) })], /leaf is missing/],
  ["a rank cut whose tree is a sum", [rank({ nodes: [["sum", [3]], ...TREE] })], /or a sum/],
  ["a rank cut within another", [rank({ cuts: [rank()], nodes: [LEAF_OF_CUT] })], /within another/],
])("both checkers agree on a leaf of %s", async ([, cuts, reason]) => {
  await expectVerdict({ cuts, nodes: [LEAF_OF_CUT] }, reason);
});

test("both checkers take a fixing that rests on a cut", async () => {
  const cuts = [["rounding", 2, [1, 1, 3, 3], [], []]];
  const fixing = ["fix", 1, [], [1], [], [0], [0]];
  await expectVerdict({ cuts, nodes: [fixing, TREE[2]] });
  await expectVerdict({ cuts, nodes: [fixing.with(5, [1]), TREE[2]] }, /do not force/);
});

test("regions that share a vertex through a rank cut are refused", async () => {
  const nodes = [["sum", [3, 1]], LEAF_OF_CUT, ["leaf", 1, [0], [1]]];
  await expectVerdict({ cuts: [rank()], nodes }, /share a vertex/);
});

/** Of a certificate that the ring of five costs more than 2. */
async function expectVerdict(piece: object, reason?: RegExp, version = 5) {
  const graph = graphFromEdges(EDGES);
  const lines = [
    { format: "clique-interdiction certificate", version, graph: { vertices: 5, edges: 5, sha256: graph.sha256 } },
    { type: "claim", budget: 2, status: "optimal", lowerBound: 2, upperBound: 2, policy: [], cost: 0 },
    { type: "proof", level: 1, budget: 2 },
    { type: "cliques", cliques: EDGES },
    { type: "piece", subtree: 0, ...piece },
  ];
  const verification = await verify(graph, temporaryFile("ring.cert", sealed(lines)));
  expect(verification).toMatchObject(reason ? { reason: expect.stringMatching(reason) } : { valid: true, leaves: 1 });
  const independent = expect(() => checkCertificate(labelled(graph), sealed(lines)));
  (reason ? independent : independent.not).toThrow();
}

test("the two forms of nearly equal cliques have different keys", () => {
  const keys = [0, 1].map((form) => keyOf({ kind: "clique", clique: Uint32Array.of(14 + form, 66, 78, 83), form }));
  expect(keys[0]).not.toBe(keys[1]);
});
