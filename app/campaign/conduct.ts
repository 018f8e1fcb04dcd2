import { InputError } from "../../core/errors.js";
import { SILENT } from "../../runtime/bus.js";
import { type Monitor, openMonitor } from "../../runtime/metrics/monitor.js";
import type { CampaignLink } from "../../runtime/nats/campaign-link.js";
import { checkRunName } from "../cluster.js";
import { withWarnings } from "../option-names.js";
import { checkOptions, requireWhole } from "../options.js";
import { Deadline } from "../session/deadline.js";
import { Conductor } from "./conductor.js";
import { Ledger } from "./ledger.js";
import { type CampaignOptions, outputOf } from "./options.js";
import { readPlan } from "./plan.js";
import type { CampaignResult } from "./results.js";
import { checkTables } from "./table.js";

const MOST_ROWS_AT_ONCE = 64;

/** A bad option would otherwise become an error in every row. */
async function checkCampaignOptions(options: CampaignOptions): Promise<void> {
  checkOptions(options);
  checkRunName(options.run);
  if (options.rowsAtOnce !== undefined) requireWhole("--rows-at-once", options.rowsAtOnce, 1, MOST_ROWS_AT_ONCE);
  if (options.output === "") throw new InputError("--output is empty.");
  if (options.nats !== undefined) (await import("../../runtime/nats/settings.js")).readSettings(options);
}

async function linkTo(options: CampaignOptions): Promise<CampaignLink | undefined> {
  if (options.nats === undefined) return undefined;
  const { CampaignLink } = await import("../../runtime/nats/campaign-link.js");
  return CampaignLink.open(options, options.log ?? SILENT);
}

export async function conduct(file: string, given: CampaignOptions): Promise<CampaignResult> {
  const { options } = withWarnings("campaign", given);
  await checkCampaignOptions(options);
  const plan = await readPlan(file, options);
  const output = outputOf(file, options);
  await checkTables(output);
  const deadline = new Deadline(options);
  let ledger: Ledger | undefined;
  let metrics: Monitor | undefined;
  try {
    metrics = await openMonitor(options, "coordinator");
    ledger = await Ledger.open(`${output}.state`);
    const conductor = new Conductor(file, plan, { ledger, deadline, output }, { ...options, metrics });
    metrics?.watch({ kind: "campaign", read: () => conductor.rows.map(({ status }) => status) });
    return await conductor.run(() => linkTo(options));
  } finally {
    deadline.dispose();
    await Promise.all([ledger?.close(), metrics?.close()]);
  }
}
