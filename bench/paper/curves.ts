import { type CurveResult, readGraph } from "../../app/index.js";
import { byGraph, type Instance, instancesIn } from "../expected.js";
import { failing, policyFaults, valueFaults } from "../faults.js";
import { range, span } from "../figures.js";
import { answerOf } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";
import { countProven, timeSolve } from "../trial.js";
import { type Line, linesPicture } from "./picture.js";

const TIME_LIMIT = 120;
const MOST_RATIO = 3;
/** The graphs of slide 18. Slide 19 has all of dimacs10/. */
const DENSE = /brock200_[234]|c-fat|san200_0\.7|san200_0\.9_[12]/;
const TITLES = { dimacs: "The curves of the dense graphs", dimacs10: "The curves of the networks" };

interface Figures {
  readonly proven: boolean;
  readonly timeLimit: number;
  readonly seconds: number;
  /** The curve's time over that of the slowest solve of one of its budgets. */
  readonly ratio?: number;
  readonly points: Line["points"];
}

/** `curve` takes the budgets from 1% to 10% by default. */
async function curveOf(known: readonly Instance[], timeLimit: number): Promise<Verdict<Figures>> {
  const [{ path, file, cliqueNumber }] = known;
  const { answer, seconds } = await answerOf<CurveResult>(["curve", path], timeLimit);
  const { points } = answer;
  const singles: Awaited<ReturnType<typeof timeSolve>>[] = [];
  if (file.startsWith("dimacs10/"))
    for (const { budget } of points) singles.push(await timeSolve({ path, budget }, timeLimit));
  const ratio = singles.length > 0 ? seconds / Math.max(...singles.map((single) => single.seconds)) : undefined;

  const graph = await readGraph(path);
  const wrong = points.flatMap((point, i) => {
    const single = singles[i]?.answer;
    const expected = [
      ...known.filter(({ budget }) => budget === point.budget),
      { lower: single?.lowerBound, upper: single?.upperBound },
    ];
    return [
      ...expected.flatMap((values) => valueFaults(values, { ...answer, ...point })),
      ...policyFaults(graph, point.budget, point),
      ...failing({ "the curve rises": i === 0 || point.upperBound <= points[i - 1].upperBound }),
    ].map((fault) => `k=${point.budget}: ${fault}`);
  });
  const proven = answer.status === "optimal";
  const levels = points.map(({ lowerBound, upperBound }, i) => [`${i + 1}%`, span(lowerBound, upperBound)]);
  const line = points.map(({ upperBound, status }, i) => ({
    x: i + 1,
    y: upperBound / cliqueNumber,
    open: status !== "optimal",
  }));
  return {
    cells: {
      ω: cliqueNumber,
      ...Object.fromEntries(levels),
      seconds: seconds.toFixed(2),
      ratio: ratio?.toFixed(2) ?? "",
    },
    data: { proven, timeLimit, seconds, ratio, points: line },
    missed: failing({
      "not proven": proven,
      [`over ${MOST_RATIO} times the slowest solve`]: (ratio ?? 0) <= MOST_RATIO,
    }),
    wrong,
  };
}

export const curves: Suite<Figures> = {
  name: "curves",
  about:
    "`interdict curve` from 1% to 10% on the graphs of slides 18 and 19. The pictures plot the optimum over the clique " +
    "number ω, as the slides do. On the networks, each of the ten budgets is also solved alone.",
  targets: `Each is proven. A network's curve takes at most ${MOST_RATIO} times as long as the slowest of its ten solves.`,
  rows: () =>
    byGraph([...instancesIn("dimacs").filter(({ file }) => DENSE.test(file)), ...instancesIn("dimacs10")]).map(
      (known) => ({
        name: known[0].name.split(" ")[0],
        run: (_, { timeLimit = TIME_LIMIT }) => curveOf(known, timeLimit),
      }),
    ),
  conclude(rows) {
    const axes = { x: "Budget, % of the vertices", y: "Clique number left / ω; hollow where not proven" };
    const pictures = Object.entries(TITLES).flatMap(([folder, title]) => {
      const lines = rows
        .filter(({ name }) => name.startsWith(`${folder}/`))
        .map(({ name, data }) => ({ name: name.split("/")[1], points: data.points }));
      return lines.length > 0 ? { file: `curves-${folder}.svg`, title, svg: linesPicture(title, axes, lines) } : [];
    });
    const runs = rows.map(({ data }) => data);
    const ratios = runs.flatMap(({ ratio }) => ratio ?? []);
    const sharing =
      ratios.length > 0 ? ` A network's takes ${range(ratios)} times as long as its slowest single solve.` : "";
    return {
      text: `${countProven(runs)} A curve takes ${range(runs.map(({ seconds }) => seconds))} s.${sharing}`,
      pictures,
    };
  },
};
