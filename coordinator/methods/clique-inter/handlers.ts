import type { Handlers } from "../../../runtime/assignment.js";
import { tryGreedy } from "./battery-task.js";
import { packMaximum } from "./pack-maximum.js";
import { separateByIlp } from "./separate-ilp.js";
import { ThetaNode } from "./theta-node.js";

/** What workers do for this method alone. */
export const CLIQUE_INTER_HANDLERS = {
  packMaximum,
  tryGreedy,
  separateByIlp,
  relaxTheta: (request, task) => task.kept(ThetaNode).relax(request, task),
  exploreTheta: (request, task) => task.kept(ThetaNode).explore(request, task),
} satisfies Partial<Handlers>;
