import { type LocalCluster, startCluster } from "../../test/support/cluster.js";
import { instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { solveRow } from "../solve-row.js";
import type { Suite } from "../suite.js";

const ALLOWED = { factor: 1.5, seconds: 1 };
const TIME_LIMIT = 60;

export const overhead: Suite<LocalCluster> = {
  name: "overhead",
  summary: `Networks at a budget of 1%. Over NATS a solve takes at most ${ALLOWED.factor} times the threaded time plus ${ALLOWED.seconds} s.`,
  start: () => startCluster(["separator", "separator", "heuristic"]),
  stop: (cluster) => cluster.stop(),
  rows: () =>
    instancesIn("networks", "dimacs10")
      .filter(({ budget, vertices }) => budget === Math.ceil(vertices / 100))
      .map((instance) => ({
        name: instance.name,
        async run({ url }, { timeLimit = TIME_LIMIT }) {
          const threads = await solveRow(instance, { timeLimit });
          const cluster = await solveRow(instance, { timeLimit, flags: ["--nats", url] });
          const target = (ALLOWED.factor * Number(threads.cells.seconds) + ALLOWED.seconds).toFixed(2);
          const slow = failing({ [`over ${target} s`]: Number(cluster.cells.seconds) <= Number(target) });
          return {
            cells: { threads: threads.cells.seconds, NATS: cluster.cells.seconds, target },
            missed: [...threads.missed, ...cluster.missed, ...slow],
            wrong: [...threads.wrong, ...cluster.wrong],
          };
        },
      })),
};
