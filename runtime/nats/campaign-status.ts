import { asNumber, asText, fieldsOf } from "./run-status.js";

/** What a campaign tells `interdict status`. Each row is done, has failed, or is pending. */
export interface CampaignStatus {
  /** Its rows' runs carry this. */
  readonly id: string;
  /** Null for a campaign without `--run`. */
  readonly name: string | null;
  readonly file: string;
  /** As in its table, or `stopped` if it was killed. */
  readonly state: string;
  readonly rows: number;
  readonly done: number;
  readonly failed: number;
  readonly pending: number;
}

/** Gives nothing unless the value is one. */
export function asCampaign(value: unknown): CampaignStatus | undefined {
  const fields = fieldsOf(value);
  const [id, name = null, file = "", state = ""] = [fields.id, fields.name, fields.file, fields.state].map(asText);
  const [rows = 0, done = 0, failed = 0, pending = 0] = [fields.rows, fields.done, fields.failed, fields.pending].map(
    asNumber,
  );
  return id === undefined ? undefined : { id, name, file, state, rows, done, failed, pending };
}
