import type { Progress } from "../../io/results.js";
import type { ClusterOptions } from "../cluster.js";
import type { RunOptions } from "../options.js";
import type { CampaignRow } from "./results.js";

export type CampaignProgress =
  | Progress
  /** `place` counts from 0. A row that needs no more work ends without having begun. */
  | { readonly type: "begun" | "ended"; readonly row: CampaignRow; readonly place: number; readonly rows: number }
  /** What was skipped or assumed in reading a file. */
  | { readonly type: "note"; readonly note: string };

/** `timeLimit` ends this call, not a row. With `run`, each row is a named run whose name starts with it. */
export interface CampaignOptions
  extends ClusterOptions,
    Pick<
      RunOptions,
      | "timeLimit"
      | "startedAt"
      | "workers"
      | "seed"
      | "memory"
      | "onActivity"
      | "repeatable"
      | "signal"
      | "log"
      | "metrics"
    > {
  /** The tables are OUTPUT.csv and OUTPUT.json, and the progress is kept in the folder OUTPUT.state. */
  output?: string;
  onProgress?: (progress: CampaignProgress) => void;
}

/** For study.yaml, study.results. */
export function outputOf(file: string, { output }: CampaignOptions): string {
  return output?.replace(/\.(csv|json)$/i, "") ?? `${file.replace(/\.ya?ml$/i, "")}.results`;
}
