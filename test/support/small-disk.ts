import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { atEnd } from "./cleanup.js";

/** A folder on a disk of its own. Mounting one takes root, so the test may be skipped. */
export function smallDisk(mebibytes: number, skip: (reason: string) => never): string {
  const folder = mkdtempSync(join(tmpdir(), "interdict-disk-"));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  try {
    execFileSync("mount", ["-t", "tmpfs", "-o", `size=${mebibytes}m`, "tmpfs", folder], { stdio: "ignore" });
  } catch {
    skip("it needs to mount a small disk");
  }
  atEnd(() => execFileSync("umount", ["--lazy", folder]));
  return folder;
}

/** Takes all the room that is left, and gives the way to free it. */
export function fill(folder: string): () => void {
  const path = join(folder, "ballast");
  try {
    for (;;) writeFileSync(path, new Uint8Array(2 ** 20), { flag: "a" });
  } catch (error) {
    if (error.code !== "ENOSPC") throw error;
  }
  return () => rmSync(path);
}
