import type { Handlers } from "../runtime/assignment.js";
import { BranchNode } from "./branch-node.js";
import { boundRegion } from "./region-bound.js";

export const BRANCH_HANDLERS = {
  explore: (request, task) => task.kept(BranchNode).explore(request, task),
  boundRegion,
} satisfies Partial<Handlers>;
