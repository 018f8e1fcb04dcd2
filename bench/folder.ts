import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The `start` and `stop` of a suite whose rows share a temporary folder. */
export const inFolder = {
  start: (): Promise<string> => mkdtemp(join(tmpdir(), "interdict-bench-")),
  stop: (folder: string): Promise<void> => rm(folder, { recursive: true, force: true }),
};
