import type { Handlers } from "../runtime/assignment.js";
import { HeuristicNode } from "./heuristic-node.js";

export const HEURISTIC_HANDLERS = {
  lowerLevel: (request, task) => task.kept(HeuristicNode).lowerLevel(request, task),
  lowerCost: (request, task) => task.kept(HeuristicNode).lowerCost(request, task),
} satisfies Partial<Handlers>;
