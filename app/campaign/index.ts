import type { CampaignOptions } from "./options.js";
import type { CampaignResult } from "./results.js";

/**
 * Solves each graph of a YAML file at each budget or target, going on from where an earlier call stopped, and keeps one CSV and
 * one JSON table up to date. A bad graph becomes a row with an error. Rejects with an `InputError` for a bad campaign
 * file, and with a `ClusterError` if the cluster cannot be used.
 */
export async function campaign(file: string, options: CampaignOptions = {}): Promise<CampaignResult> {
  // The libraries that read the file take longer to load than a small solve does.
  const { conduct } = await import("./conduct.js");
  return conduct(file, options);
}
