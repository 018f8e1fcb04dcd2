// Calls every function, and with them every part of the package that is loaded on demand from a file of its own.
import { block, curve, maximumClique, readGraph, solve, verify } from "clique-interdiction";

const graph = await readGraph("graph.csv");
const { policy, upperBound } = await solve(graph, { budget: 1, certificate: "proof", report: "report.html" });
const { valid } = await verify(graph, "proof");
const { points } = await curve(graph, { budgets: [0, 1, 3], plot: "curve.svg" });
const blocked = await block(graph, { target: 2 });
const { cliqueNumber } = await maximumClique(graph);

// The bound of an odd ring needs the LP solver.
const ring = Array.from({ length: 9 }, (_, v) => [v, (v + 1) % 9]);
const cover = await block(ring, { target: 1 });

const curveValues = points.map((point) => point.upperBound);
const costs = [blocked.upperBound, cover.lowerBound];
console.log(JSON.stringify({ policy, upperBound, valid, curveValues, costs, cliqueNumber }));
