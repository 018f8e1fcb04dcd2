// An output is written under another name first. A process that is killed leaves that draft behind.

import { randomBytes } from "node:crypto";
import { readdir, rm } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { crc32 } from "node:zlib";

const DRAFT = /^\..*\.([0-9a-f]+)-(\d+)-[0-9a-f]{8}\.tmp$/s;

const machine = (): string => crc32(hostname()).toString(16);

/** What the names of this process's drafts have in them. */
export function ownMark(): string {
  return `.${machine()}-${process.pid}-`;
}

/** A new name in the same folder, so that renaming it to `path` is atomic. It says which process made it. */
export function besides(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 40)}${ownMark()}${randomBytes(4).toString("hex")}.tmp`);
}

/** Of a process of this machine. */
export function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Removes the drafts that this machine's ended processes have left in the file's folder. Never rejects. */
export async function dropDrafts(path: string): Promise<void> {
  const folder = dirname(path);
  for (const name of await readdir(folder).catch(() => [])) {
    const [, host, pid] = DRAFT.exec(name) ?? [];
    if (host === machine() && hasEnded(Number(pid))) await rm(join(folder, name), { force: true }).catch(() => {});
  }
}
