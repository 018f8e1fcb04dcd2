import { InputError } from "../../core/errors.js";
import { printable, quoted } from "../../core/wording.js";
import type { Archive } from "./archive.js";
import { persist } from "./failures.js";
import { Lease } from "./lease.js";
import { campaignKey, runKey, showRun } from "./names.js";
import { LIVE_MILLISECONDS } from "./stores.js";
import { START_MILLISECONDS } from "./streams.js";
import { readNamed } from "./survey.js";
import { pause } from "./waiting.js";

type Insist = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** False if there was no such run. */
async function forgetRun(archive: Archive, name: string, insist: Insist): Promise<boolean> {
  const lease = new Lease(archive, name);
  const existed = await lease.take(true);
  const own = await insist(() => archive.objectsUnder(lease.key));
  // The pointers go first, so that a removal that is cut off leaves an empty run and not a damaged one.
  const nothing = { state: undefined, result: undefined, segments: [], status: undefined, outcome: undefined };
  await insist(() => lease.write(nothing));
  for (const object of own) await insist(() => object.bucket.drop(object.name));
  await insist(() => lease.release());
  return existed || own.length > 0;
}

/** Gives the number of its rows that were removed, or nothing if there was no such campaign. */
async function forgetCampaign(archive: Archive, name: string, insist: Insist): Promise<number | undefined> {
  const read = (): ReturnType<typeof readNamed> => insist(() => readNamed(archive.manager, name));
  let { runs, campaigns } = await read();
  // One that has just been killed seems to be running for a moment.
  if (campaigns.some(({ state }) => state === "running")) {
    await pause(1.2 * LIVE_MILLISECONDS);
    ({ runs, campaigns } = await read());
  }
  const live = campaigns.find(({ state }) => state === "running");
  if (live) {
    const place = `process ${live.pid} on ${printable(live.host ?? "")}`;
    throw new InputError(`The campaign ${quoted(name)} is running, as ${place}. Stop it first.`);
  }
  const rows = runs.filter(({ campaign }) => campaign === runKey(name)).flatMap((row) => row.name ?? []);
  for (const row of rows) await forgetRun(archive, row, insist);
  const record = await insist(() => archive.records.get(campaignKey(runKey(name))));
  if (record) await insist(() => archive.removeRecord(record.revision));
  return record || rows.length > 0 ? rows.length : undefined;
}

/**
 * Removes all that the cluster keeps of a named run, or of a campaign, and then gives the number of its rows. Throws an
 * `InputError` if the name is unknown or still running.
 */
export async function forget(archive: Archive, name: string): Promise<number | undefined> {
  const insist: Insist = (work) => persist(archive.connection, START_MILLISECONDS, work);
  const rows = await forgetCampaign(archive, name, insist);
  if (!(await forgetRun(archive, name, insist)) && rows === undefined) {
    throw new InputError(`The cluster keeps no ${showRun(name)}. "interdict status" lists the runs.`);
  }
  for (const bucket of [archive.states, archive.segments]) await insist(() => bucket.dropUnfinished());
  return rows;
}
