import { InputError } from "../../core/errors.js";
import type { Archive } from "./archive.js";
import { persist } from "./failures.js";
import { Lease } from "./lease.js";
import { showRun } from "./names.js";
import { START_MILLISECONDS } from "./streams.js";

/** Removes all that the cluster keeps of a named run. Throws an `InputError` if it is unknown or still running. */
export async function forget(archive: Archive, name: string): Promise<void> {
  const { connection, states, segments } = archive;
  const insist = <Result>(work: () => Promise<Result>): Promise<Result> =>
    persist(connection, START_MILLISECONDS, work);
  const lease = new Lease(archive, name);
  const existed = await lease.take(true);
  const own = await insist(() => archive.objectsUnder(lease.key));
  // The pointers go first, so that a removal that is cut off leaves an empty run and not a damaged one.
  const nothing = { state: undefined, result: undefined, segments: [], status: undefined, outcome: undefined };
  await insist(() => lease.write(nothing));
  for (const object of own) await insist(() => object.bucket.drop(object.name));
  await insist(() => lease.release());
  if (!existed && own.length === 0) {
    throw new InputError(`The cluster keeps no ${showRun(name)}. "interdict status" lists the runs.`);
  }
  for (const bucket of [states, segments]) await insist(() => bucket.dropUnfinished());
}
