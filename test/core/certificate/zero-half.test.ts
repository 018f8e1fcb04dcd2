import { expect, test } from "vitest";
import { graphFromEdges, verify } from "../../../app/index.js";
import { keeping, removal } from "../../../core/certificate/decisions.js";
import { FIX, LEAF, type ProofStep, step } from "../../../core/certificate/proof.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { appendZeroHalves } from "../../../core/rows/zero-half.js";
import { cliqueNumber } from "../../support/brute-force.js";
import { temporaryFile } from "../../support/cli.js";
import { cycleGraph, forGraphs, range, smallGraphs } from "../../support/graphs.js";
import { cliquesAbove, ordered, randomCosts, unitCosts } from "../kernel/support.js";
import { labelled, sealed } from "./files.js";
import { checkCertificate, roundedComponents, withHalves } from "./independent-checker.js";
import { checkerOf, costUnder } from "./support.js";

const RING = ordered(cycleGraph(5));
const ringPiece = (fields: Partial<ProofStep> = {}) => {
  const halves = [{ parents: range(5), struck: [] }];
  const leaf = step(LEAF, {
    rows: range(5),
    zeroHalves: halves,
    multipliers: [0, 0, 0, 0, 0, 1],
    denominator: 1,
    ...fields,
  });
  return { subtree: 0, cliques: listCliques(cliquesAbove(RING, 1)), steps: [leaf] };
};
const ringChecker = () => checkerOf(RING, unitCosts(RING));

test("half of an odd ring's edges shows its cost, at the level that it is asked about", () => {
  expect(range(4).map((level) => ringChecker().rootBound(ringPiece())(level).leastCost())).toEqual([5, 3, 0, 0]);
  expect(ringChecker().check(ringPiece(), [], { level: 1, budget: 2 })).toEqual([]);
  expect(() => ringChecker().check(ringPiece(), [], { level: 1, budget: 3 })).toThrow(/does not pass the budget/);
});

test.for<[string, Partial<ProofStep>, RegExp]>([
  ["is its own parent", { zeroHalves: [{ parents: [5], struck: [] }] }, /does not come before it/],
  ["strikes out a stranger", { zeroHalves: [{ parents: [0], struck: [99] }] }, /does not hold/],
  ["strikes out a vertex too often", { zeroHalves: [{ parents: range(5), struck: [0, 0, 0] }] }, /does not hold/],
  ["has no multiplier", { multipliers: [0, 0, 0, 0, 0] }, /do not pair up/],
  ["has a negative multiplier", { multipliers: [1, 1, 1, 1, 1, -1] }, /negative/],
  ["could make a load inexact", { multipliers: [0, 0, 0, 0, 0, 2 ** 51] }, /too large/],
  ["belongs to a fixing", { kind: FIX }, /no leaf has zero-half cuts/],
])("a half that %s is refused", ([, fields, reason]) => {
  expect(() => ringChecker().check(ringPiece(fields), [], { level: 1, budget: 2 })).toThrow(reason);
});

test("halves whose lengths multiply are refused before they fill the memory", () => {
  const halves = range(9).map((row) => ({ parents: Array(2000).fill(row), struck: [] }));
  expect(() => appendZeroHalves([VertexProblem.prototype.rowOf(Uint32Array.of(0, 1), 1)], halves)).toThrow(/too long/);
});

test("any halves, under any decisions, give the specification's bound, and never more than the true cost", () => {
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
    const halves: [number[], number[]][] = [];
    for (const made of range(1 + below(4))) {
      const parents = range(1 + below(5)).map(() => below(cliques.length + made));
      const entries = parents.flatMap((parent) => withHalves(cliques, halves, level)[parent].clique);
      halves.push([parents, entries.filter(() => random() < 0.15)]);
    }
    const denominator = 1 + below(3);
    const multipliers = range(cliques.length + halves.length).map((i) =>
      i < cliques.length ? +(random() < 0.1) : below(3),
    );
    const rows = withHalves(cliques, halves, level).map((row, i) => ({ ...row, y: BigInt(multipliers[i]) }));
    const reduced = range(graph.vertices).map((v) => BigInt(state[v] === "kept" ? 0 : denominator * costs[v]));
    for (const { clique, y } of rows) for (const v of clique) reduced[v] -= y;
    const paid = costs.reduce((sum, cost, v) => sum + (state[v] === "removed" ? cost : 0), 0);
    const bound = paid + Number(roundedComponents(rows, state, reduced, BigInt(denominator), level));

    const fields = { denominator, multipliers, zeroHalves: halves.map(([parents, struck]) => ({ parents, struck })) };
    const piece = {
      subtree: 1,
      cliques: listCliques(cliques),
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
])("both checkers agree on a file with the halves %j", async ([halves, reason]) => {
  const edges = range(5).map((v) => [v, (v + 1) % 5] as const);
  const graph = graphFromEdges(edges);
  const lines = [
    { format: "clique-interdiction certificate", version: 4, graph: { vertices: 5, edges: 5, sha256: graph.sha256 } },
    { type: "claim", budget: 2, status: "optimal", lowerBound: 2, upperBound: 2, policy: [], cost: 0 },
    { type: "proof", level: 1, budget: 2 },
    { type: "cliques", cliques: edges },
    { type: "piece", subtree: 0, nodes: [["halves", 1, range(5), [0, 0, 0, 0, 0, 1], halves]] },
  ];
  const verification = await verify(graph, temporaryFile("ring.cert", sealed(lines)));
  expect(verification).toMatchObject(reason ? { reason: expect.stringMatching(reason) } : { valid: true, leaves: 1 });
  const independent = expect(() => checkCertificate(labelled(graph), sealed(lines)));
  (reason ? independent : independent.not).toThrow();
});
