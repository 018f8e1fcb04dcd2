// A process that is killed cannot remove its drafts, so a second copy of the command waits to do that.

import { once } from "node:events";
import { dropDraftsOf } from "../../io/drafts.js";

/** This variable holds the `Watch` of a command that is started as a sweeper. */
export const SWEEPING = "INTERDICT_SWEEPING";

export interface Watch {
  readonly pid: number;
  readonly folders: readonly string[];
}

/** The input ends when the watched process does, however that comes about. */
export async function sweep({ pid, folders }: Watch): Promise<void> {
  await once(process.stdin.resume(), "end");
  for (const folder of folders) await dropDraftsOf(folder, (maker) => maker === pid);
}
