import { instancesIn, isSolved } from "../expected.js";
import { solveRow } from "../solve-row.js";
import type { Suite } from "../suite.js";

const TARGET = 120;
const OPEN_LIMIT = 30;

export const dimacs: Suite = {
  name: "dimacs",
  summary: `Dense graphs. Known optima are proven within ${TARGET} s; the others get bounds that agree with the known ones.`,
  rows: () =>
    instancesIn("dimacs").map((instance) => ({
      name: instance.name,
      run: (_, { timeLimit }) =>
        solveRow(
          instance,
          isSolved(instance)
            ? { timeLimit: timeLimit ?? TARGET, seconds: TARGET }
            : { timeLimit: timeLimit ?? OPEN_LIMIT },
        ),
    })),
};
