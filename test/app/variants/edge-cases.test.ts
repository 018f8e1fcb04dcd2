import { expect, test } from "vitest";
import { block, curve, evaluate, solve, verify } from "../../../app/index.js";
import { expectCertified, newPath } from "../../core/certificate/files.js";
import { refusal } from "../../io/formats/support.js";
import { temporaryFile } from "../../support/cli.js";
import { completeGraph, graphOf, randomGraph, range } from "../../support/graphs.js";

const alone = { workers: 1 };
const edges = { ...alone, edges: true } as const;
const K4 = completeGraph(4);

test("a budget of 0 removes no edge, and removing every edge leaves lone vertices", async () => {
  const { points } = await curve(K4, { ...edges, budgets: [0, "50%", "100%"] });
  expect(points.map(({ budget, upperBound, policy }) => [budget, upperBound, policy.length])).toEqual([
    [0, 4, 0],
    [3, 2, 2],
    [6, 1, 6],
  ]);
  expect(await block(K4, { ...edges, target: 0 })).toMatchObject({
    status: "infeasible",
    clique: [expect.any(String)],
  });
  expect(await solve(graphOf(3, []), { ...edges, budget: 1 })).toMatchObject({ status: "optimal", upperBound: 1 });
  expect(await solve([], { ...edges, budget: 1 })).toMatchObject({ status: "optimal", upperBound: 0 });
});

test.each([2, 5, 11])("a complete graph of 17 comes down to %i when only Turán's graph is left", async (target) => {
  const turan = range(17).flatMap((u) => range(u).filter((v) => u % target !== v % target)).length;
  expect(await block(completeGraph(17), { ...edges, target })).toMatchObject({
    status: "optimal",
    upperBound: 136 - turan,
  });
});

test.each([1, 1e9])("weights that are all %i give the plain problem's answer, so many times", async (weight) => {
  const [graph, certificate] = [randomGraph(24, 0.7, 3), newPath()];
  const plain = await solve(graph, { ...alone, budget: 6 });
  const vertexWeights = new Map(range(24).map((v) => [v, weight]));
  const result = await solve(graph, { ...alone, budget: 6, vertexWeights, certificate });
  expect(result).toMatchObject({
    status: "optimal",
    cliqueNumber: weight * plain.cliqueNumber,
    upperBound: weight * plain.upperBound,
  });
  await expectCertified(graph, certificate, result);
});

test("a vertex heavier than the target must go, even a lone one, and if it is protected nothing reaches the target", async () => {
  const [graph, options] = [graphOf(3, [[0, 1]]), { ...alone, target: 5, vertexWeights: { 2: 6 } }];
  expect(await block(graph, options)).toMatchObject({ status: "optimal", policy: ["2"] });
  expect(await block(graph, { ...options, protect: [2] })).toMatchObject({ status: "infeasible", clique: ["2"] });
});

test("a protected edge that the graph lacks is refused, or skipped if a flag says so", async () => {
  const [path, file] = [
    graphOf(3, [
      [0, 1],
      [1, 2],
    ]),
    temporaryFile("keep.csv", "source,target\n1,0\n0,2\n"),
  ];
  const options = { ...edges, budget: 2, protect: file };
  expect(await refusal(solve(path, options))).toMatch(/line 3: the graph has no edge "0" – "2"/);
  expect(await refusal(solve(path, { ...options, protect: [[0, 2]] }))).toMatch(/"0" – "2", which is not in the graph/);
  expect(await solve(path, { ...options, ignoreUnknown: true })).toMatchObject({ status: "optimal", upperBound: 2 });
});

test.each([
  ["no header", "0 1 5\n3 2 7\n"],
  ["a title, semicolons and other columns", "Prices\nCost;Note;From;To\n5;x;1;0\n7;y;2;3\n"],
  ["an unknown header", "wer,wen,wieviel\n0,1,5\n2,3,7\n"],
])("the costs of edges are read from a table with %s", async (_, text) => {
  const policy = temporaryFile("cut.txt", "1 0\n2\t3\n0 2\n");
  expect(await evaluate(K4, { ...edges, policy, costs: temporaryFile("costs.csv", text) })).toMatchObject({
    cost: 13,
    cliqueLeft: 2,
  });
});

test.each([
  [{ edges: true, vertexWeights: {} }, /--edges and --vertex-weights .* cannot be combined/],
  [{ edges: true, method: "paper" }, /published method .* --edges/],
  [{ vertexWeights: {}, method: "paper" }, /published method .* --vertex-weights/],
  [{ vertexWeights: { 0: 0 } }, /weight of "0" must be whole/],
  [{ vertexWeights: { 0: 1e9 + 1 } }, /weight of "0" must be whole/],
  [{ edges: true, protect: [0] }, /must name both ends/],
  [{ protect: [[0, 1]] }, /names edges, which needs --edges/],
])("%j is refused with its cause", async (options, cause) => {
  expect(await refusal(solve(K4, { ...alone, budget: 1, ...options }))).toMatch(cause);
});

test("a result says which problem it is about, and verify checks its policy for that one", async () => {
  const cut = await solve(K4, { ...edges, budget: 2 });
  expect(await verify(K4, cut)).toMatchObject({ valid: true, problem: "edges" });
  expect(
    (
      await verify(K4, {
        ...cut,
        policy: [
          ["0", "1"],
          ["0", "2"],
        ],
      })
    ).reason,
  ).toMatch(/leaves a clique of 3/);
  const vertexWeights = { 0: 9, 1: 4 };
  const weighed = await solve(K4, { ...alone, budget: 1, vertexWeights });
  expect(await verify(K4, weighed, { vertexWeights })).toMatchObject({ valid: true, problem: "weights" });
  expect((await verify(K4, weighed, { vertexWeights: { 1: 5 } })).reason).toMatch(
    /clique of 7, which is heavier than 6/,
  );
  expect(await refusal(verify(K4, weighed))).toMatch(/Pass the run's --vertex-weights/);
});
