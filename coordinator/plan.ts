import type { Candidates } from "./candidates.js";
import type { Entry } from "./schedule/step.js";

/** A stretch of a run's work: which steps there are, and when each may work. Earlier ones go first among equals. */
export interface Plan {
  readonly entries: readonly Entry[];
  readonly done: boolean;
  /** Its own work is about to show the clique number, so no search for that need go on beside it. */
  readonly findsCliqueNumber?: boolean;
  /** Takes the candidates that nodes stream. */
  readonly candidates?: Candidates;
}

/** A plan that solves one goal. One that was cut short is not followed again: a new one goes on from the run's state. */
export interface Method extends Plan {
  /** The bounds that came before the tree, for a result's statistics. */
  readonly firstBounds: { readonly lmin: number; readonly lmax: number | null; readonly reducedVertices?: number };
}
