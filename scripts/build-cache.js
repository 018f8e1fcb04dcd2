import { createHash, randomUUID } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

function fingerprint(paths) {
  const hash = createHash("sha256");
  for (const path of paths.toSorted()) {
    const content = readFileSync(path);
    hash.update(`${path}\0${content.length}\0`).update(content);
  }
  return hash.digest("hex");
}

/**
 * Copies into `output` what `build(folder)` writes, and calls that only if it has not yet run on these `inputs`.
 * An install from git builds twice, and `npm pack` builds what `npm ci` has just built.
 */
export async function buildOnce({ inputs, cache, output }, build) {
  const kept = join(cache, fingerprint(inputs));
  if (!existsSync(kept)) {
    // A folder from `mkdtemp` is its owner's alone, and the output would take that mode.
    const draft = `${kept}-${randomUUID()}`;
    mkdirSync(draft, { recursive: true });
    try {
      await build(draft);
      renameSync(draft, kept);
    } catch (error) {
      rmSync(draft, { recursive: true, force: true });
      // Another build may have finished first.
      if (!existsSync(kept)) throw error;
    }
  }
  cpSync(kept, output, { recursive: true });
}
