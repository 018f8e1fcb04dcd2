import { BRANCH_HANDLERS } from "../branch-node/handlers.js";
import { MASTER_HANDLERS } from "../coordinator/master/handlers.js";
import { CLIQUE_INTER_HANDLERS } from "../coordinator/methods/clique-inter/handlers.js";
import { HEURISTIC_HANDLERS } from "../heuristic-node/handlers.js";
import type { Handlers } from "../runtime/assignment.js";
import { SEPARATOR_HANDLERS } from "../separator-node/handlers.js";

/** Every worker can do every operation. The bus decides which it is sent. */
export const HANDLERS: Handlers = {
  ...SEPARATOR_HANDLERS,
  ...HEURISTIC_HANDLERS,
  ...MASTER_HANDLERS,
  ...BRANCH_HANDLERS,
  ...CLIQUE_INTER_HANDLERS,
};
