import type { Variant } from "../../core/problems/terms.js";
import type { RESULT_VERSION, Status } from "../../io/results.js";

/** One graph at one budget or target, with one seed. What is not known yet is null. A row of `edges` is a `CampaignRow<Edge>`. */
export interface CampaignRow<Item = string> {
  readonly name: string;
  readonly path: string;
  /** As the file gives it, such as "1%" or "target 4", and the budget as a number. */
  readonly asked: string;
  readonly budget: number | null;
  /** `bad-input` and `failed` come with an `error`. */
  readonly status: Status | "infeasible" | "pending" | "bad-input" | "failed";
  readonly lowerBound: number | null;
  readonly upperBound: number | null;
  readonly cliqueNumber: number | null;
  readonly vertices: number | null;
  readonly edges: number | null;
  readonly cost: number | null;
  /** Over all resumptions. */
  readonly seconds: number;
  readonly timeLimit: number | null;
  readonly seed: number;
  readonly cuts: number | null;
  readonly treeNodes: number | null;
  readonly resumed: boolean;
  readonly sha256: string | null;
  readonly error: string | null;
  readonly policy: readonly Item[] | null;
  readonly method: "level" | "paper";
  readonly configuration: string | null;
  /** With one, the bounds are on the cost, as those of `block` are. */
  readonly target: number | null;
  /** The path of its certificate. */
  readonly certificate: string | null;
  /** Of this package, the coordinator's machine, and the threads that did tasks, when the row was last worked on. */
  readonly version: string | null;
  readonly machine: string | null;
  readonly workers: number | null;
  /** As in a result. */
  readonly filters: readonly string[] | null;
  readonly names: Readonly<Record<string, string>> | null;
  readonly warnings: readonly string[];
  readonly problem: "vertices" | Variant;
}

/** Such as "budget 1%" or "target 4". */
export function questionOf({ asked, target }: { asked: string; target?: number | null }): string {
  return typeof target === "number" ? asked : `budget ${asked}`;
}

export interface CampaignResult {
  readonly formatVersion: typeof RESULT_VERSION;
  /** The path of the campaign's file. */
  readonly campaign: string;
  /** `finished` means that every row has had its turn. Only a table on disk is ever `running`. */
  readonly status: "running" | "finished" | "time-limit" | "interrupted" | "failed";
  readonly rows: readonly CampaignRow[];
  /** Those of all the rows, each once. */
  readonly warnings: readonly string[];
}
