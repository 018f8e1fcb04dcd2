import type { Progress } from "../../io/results.js";
import type { ClusterOptions } from "../cluster.js";
import type { RunOptions } from "../options.js";
import type { CampaignRow } from "./results.js";

export type CampaignProgress =
  /** That of the row at this place. Several rows may be in hand. */
  | (Progress & { readonly place?: number })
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
      | "onTree"
      | "onWarning"
      | "repeatable"
      | "signal"
      | "log"
      | "metrics"
    > {
  /** The tables are OUTPUT.csv and OUTPUT.json, and the progress is kept in the folder OUTPUT.state. */
  output?: string;
  /** For rows whose file gives none. */
  proofLimit?: number;
  /** How many rows are worked on at a time. The default is one, and on a cluster a few more while its nodes are idle. */
  rowsAtOnce?: number;
  onProgress?: (progress: CampaignProgress) => void;
  /** Called before the first row begins, for each graph with a file that cannot be read. Its rows are `bad-input`. */
  onBadPath?: (message: string) => void;
}

/** For study.yaml, study.results. */
export function outputOf(file: string, { output }: CampaignOptions): string {
  return output?.replace(/\.(csv|json)$/i, "") ?? `${file.replace(/\.ya?ml$/i, "")}.results`;
}
