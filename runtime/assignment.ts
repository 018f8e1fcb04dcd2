import type { CliqueList } from "../core/graph/cliques.js";
import type { Control } from "../core/kernel/kernel.js";
import type { Candidate, Report } from "../proto/index.js";

/** A task in hand, as a role sees it. Its time is up when `shouldPause` says so. */
export interface Assignment extends Control {
  /** The run's lower bound on the level. */
  readonly floor: number;
  /** The cuts that have entered the pool since this role last asked. The next call overwrites them. */
  newCuts(): Promise<CliqueList>;
  /** Sends cuts, and perhaps a better policy, ahead of the last report. */
  stream(cuts: CliqueList, candidate?: Candidate): void;
}

/** The content of a task's last report. */
export type Outcome = Pick<
  Report.$Properties,
  "separated" | "packed" | "improved" | "relaxed" | "explored" | "trimmed"
> & {
  readonly cuts?: CliqueList;
};
