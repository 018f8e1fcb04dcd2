import { readGraph } from "../../io/formats/read.js";
import type { CurveResult } from "../../io/results.js";
import { type Instance, instancesIn } from "../expected.js";
import { failing, policyFaults, valueFaults } from "../faults.js";
import { measure } from "../measure.js";
import { span } from "../solve-row.js";
import type { Suite, Verdict } from "../suite.js";
import { type Line, linesFile } from "./picture.js";
import { crash, GRACE, saveResult } from "./trial.js";

const TIME_LIMIT = 120;
/** The graphs of slide 18. Slide 19 has all of dimacs10/. */
const DENSE = /brock200_[234]|c-fat|san200_0\.7|san200_0\.9_[12]/;

/** `curve` takes the budgets from 1% to 10% by default. */
async function curveOf(known: readonly Instance[], timeLimit: number): Promise<Verdict> {
  const [{ path }] = known;
  const run = await measure(["curve", path, "--time-limit", `${timeLimit}`, "--json", "--quiet"], timeLimit + GRACE);
  if (run.ending !== 0) return { cells: {}, data: [], missed: [], wrong: [crash(run)] };
  const result: CurveResult = JSON.parse(run.stdout);
  const { points, cliqueNumber } = result;
  const graph = await readGraph(path);
  const wrong = points.flatMap((point) => [
    ...policyFaults(graph, point.budget, point),
    ...known
      .filter(({ budget }) => budget === point.budget)
      .flatMap((row) => valueFaults(row, { ...result, ...point })),
  ]);
  const levels = points.map(({ lowerBound, upperBound }, i) => [`${i + 1}%`, span(lowerBound, upperBound)]);
  const data: Line["points"] = points.map(({ upperBound, status }, i) => ({
    x: i + 1,
    y: upperBound / known[0].cliqueNumber,
    open: status !== "optimal",
  }));
  const cells = { ω: cliqueNumber ?? "", ...Object.fromEntries(levels), seconds: run.seconds.toFixed(2) };
  return { cells, data, wrong, missed: failing({ "not proven": result.status === "optimal" }) };
}

export const curves: Suite = {
  name: "curves",
  summary: "The paper's clique-interdiction curves, from 1% to 10%, by the default.",
  rows() {
    const instances = [...instancesIn("dimacs").filter(({ file }) => DENSE.test(file)), ...instancesIn("dimacs10")];
    return [...new Set(instances.map(({ name }) => name.split(" ")[0]))].map((name) => ({
      name,
      run: (_, { timeLimit = TIME_LIMIT }) =>
        curveOf(
          instances.filter((row) => row.name.startsWith(`${name} `)),
          timeLimit,
        ),
    }));
  },
  conclude(verdicts) {
    const axes = { x: "Budget, % of the vertices", y: "Clique number left / ω; hollow where not proven" };
    const written = ["dimacs", "dimacs10"].flatMap((folder) => {
      const lines = [...verdicts]
        .filter(([name]) => name.startsWith(`${folder}/`))
        .map(([name, { data }]) => ({ name: name.split("/")[1], points: data as Line["points"] }));
      if (lines.length === 0) return [];
      return `Wrote ${saveResult(`curves-${folder}.svg`, linesFile("Clique-interdiction curves", axes, lines))}`;
    });
    return { text: written.join("\n"), missed: [] };
  },
};
