// An output is written under another name first. A process that is killed leaves that draft behind.

import { randomBytes } from "node:crypto";
import { readdir, rm } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { crc32 } from "node:zlib";

const DRAFT = /^\..*\.([0-9a-f]+)-(\d+)-[0-9a-f]{8}\.tmp$/s;

const machine = (): string => crc32(hostname()).toString(16);

/** A new name in the same folder, so that renaming it to `path` is atomic. It says which process made it. */
export function besides(path: string): string {
  const maker = `${machine()}-${process.pid}-${randomBytes(4).toString("hex")}`;
  return join(dirname(path), `.${basename(path).slice(0, 40)}.${maker}.tmp`);
}

/** Of a process of this machine. */
export function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Removes the folder's drafts that certain processes of this machine have made. Never rejects. */
export async function dropDraftsOf(folder: string, isGone: (pid: number) => boolean): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const [, host, pid] = DRAFT.exec(name) ?? [];
    if (host === machine() && isGone(Number(pid))) await rm(join(folder, name), { force: true }).catch(() => {});
  }
}

/** Removes the drafts that ended processes have left in the file's folder. Never rejects. */
export function dropDrafts(path: string): Promise<void> {
  return dropDraftsOf(dirname(path), hasEnded);
}
