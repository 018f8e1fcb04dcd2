import { instancesIn } from "../expected.js";
import { solveRow } from "../solve-row.js";
import type { Suite } from "../suite.js";

export const networks: Suite = {
  name: "networks",
  summary: "Real sparse graphs, each proven within 1 GB and 10 s, or 60 s at a budget of 5%.",
  rows: () =>
    instancesIn("networks", "dimacs10").map((instance) => {
      const seconds = instance.budget === Math.ceil(instance.vertices / 20) ? 60 : 10;
      return {
        name: instance.name,
        // Running on past the target shows by how much it is missed.
        run: (_, { timeLimit = 3 * seconds }) => solveRow(instance, { timeLimit, seconds, megabytes: 1000 }),
      };
    }),
};
