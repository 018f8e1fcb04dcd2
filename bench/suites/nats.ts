import { type LocalCluster, startCluster } from "../../test/support/cluster.js";
import { instancesIn, isSolved } from "../expected.js";
import type { Answer } from "../faults.js";
import { solveRow } from "../solve-row.js";
import type { Suite } from "../suite.js";

const TIME_LIMIT = 240;

function idleRoles({ stats }: Answer): string[] {
  return ["separator", "heuristic"]
    .filter((role) => !stats.workers.some((worker) => worker.role === role && worker.tasks > 0))
    .map((role) => `no ${role} did work`);
}

export const nats: Suite<LocalCluster> = {
  name: "nats",
  summary:
    "Every known optimum, from a coordinator without workers, two separators and a heuristic node. MB is the coordinator's.",
  start: () => startCluster(["separator", "separator", "heuristic"]),
  stop: (cluster) => cluster.stop(),
  rows: () =>
    instancesIn("networks", "dimacs10", "dimacs")
      .filter(isSolved)
      .map((instance) => ({
        name: instance.name,
        run: ({ url }, { timeLimit = TIME_LIMIT }) =>
          solveRow(instance, { timeLimit, flags: ["--nats", url, "--workers", "0"], missed: idleRoles }),
      })),
};
