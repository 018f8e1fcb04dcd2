import { readGraph } from "../../io/formats/read.js";
import { type Instance, instancesIn } from "../expected.js";
import { failing, policyFaults, valueFaults } from "../faults.js";
import { crashes, measureCommand } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const TIME_LIMIT = 120;
const MOST_RATIO = 3;

async function curveRow(known: readonly Instance[], timeLimit: number): Promise<Verdict> {
  const [{ path }] = known;
  const runs = [await measureCommand(["curve", path], timeLimit)];
  for (let percent = 1; percent <= 10; percent++) {
    runs.push(await measureCommand(["solve", path, "-k", `${percent}%`], timeLimit));
  }
  const slowest = Math.max(...runs.slice(1).map(({ seconds }) => seconds));
  const ratio = runs[0].seconds / slowest;
  const cells = { curve: runs[0].seconds.toFixed(2), slowest: slowest.toFixed(2), ratio: ratio.toFixed(2) };
  if (crashes(runs).length > 0) return { cells, missed: [], wrong: crashes(runs) };

  const [whole, ...singles] = runs.map(({ stdout }) => JSON.parse(stdout));
  const graph = await readGraph(path);
  const wrong = singles.flatMap((single, i) => {
    const point = whole.points[i];
    const expected = known.filter(({ budget }) => budget === point.budget);
    return [
      ...expected.flatMap((instance) => valueFaults(instance, { ...whole, ...point })),
      ...policyFaults(graph, point.budget, point),
      ...failing({
        "the curve rises": i === 0 || point.upperBound <= whole.points[i - 1].upperBound,
        "it contradicts the single solve":
          point.lowerBound <= single.upperBound && single.lowerBound <= point.upperBound,
      }),
    ].map((fault) => `k=${point.budget}: ${fault}`);
  });
  const missed = failing({
    "not proven": whole.status === "optimal",
    [`over ${MOST_RATIO} times the slowest solve`]: ratio <= MOST_RATIO,
  });
  return { cells, missed, wrong };
}

export const curve: Suite = {
  name: "curve",
  summary: `A curve of 1% to 10% takes at most ${MOST_RATIO} times as long as the slowest of those ten solves.`,
  rows: () => {
    const instances = instancesIn("dimacs10");
    return [...new Set(instances.map(({ file }) => file))].map((file) => {
      const known = instances.filter((instance) => instance.file === file);
      return {
        name: known[0].name.replace(/ k=\d+$/, ""),
        run: (_, { timeLimit = TIME_LIMIT }) => curveRow(known, timeLimit),
      };
    });
  },
};
