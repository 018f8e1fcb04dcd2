import { lstat, mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

const POLL_MILLISECONDS = 20;
/** A process that has not renewed its claim to a block for so long has probably died. */
const CLAIM_MILLISECONDS = 10_000;
const STALE_MILLISECONDS = 24 * 3600_000;

/** Undefined unless the folder can be made, and is this user's alone: whoever can write there can change the graph. */
async function privateFolder(): Promise<string | undefined> {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `interdict-graphs-${user ?? ""}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const stats = await lstat(folder);
  return stats.isDirectory() && (user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0))
    ? folder
    : undefined;
}

async function ageOf(path: string): Promise<number> {
  return Date.now() - (await stat(path)).mtimeMs;
}

/** Clears up after nodes that were killed. */
async function dropStale(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if ((await ageOf(path)) > STALE_MILLISECONDS) await rm(path, { recursive: true, force: true });
  }
}

/**
 * The blocks of one graph in the temporary folder, through which the nodes of a machine share one download. Whatever
 * goes wrong with the disk, a block is simply fetched.
 */
export class BlockFiles {
  private readonly folder: Promise<string | undefined>;

  /** The name must be safe for a file. */
  constructor(name: string) {
    const open = async (all: string | undefined): Promise<string | undefined> => {
      if (all) await dropStale(all).catch(() => {});
      return all && join(all, name);
    };
    this.folder = privateFolder().then(open, () => undefined);
  }

  /** The first process that wants a block fetches it, and the others wait for its file. */
  async get(block: number, fetch: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const folder = await this.folder;
    if (!folder) return fetch();
    const path = join(folder, String(block));
    const claim = `${path}.part`;
    for (;;) {
      const stored = await readFile(path).catch(() => undefined);
      if (stored) return stored;
      const refusal = await mkdir(folder, { recursive: true })
        .then(() => writeFile(claim, "", { flag: "wx" }))
        .catch((error: NodeJS.ErrnoException) => error.code);
      if (refusal === undefined) return this.fill(path, claim, fetch);
      if (refusal !== "EEXIST" || (await ageOf(claim).catch(() => 0)) > CLAIM_MILLISECONDS) return fetch();
      await setTimeout(POLL_MILLISECONDS);
    }
  }

  /** The other nodes have the blocks in memory by now, or will fetch them again. */
  async drop(): Promise<void> {
    const folder = await this.folder;
    if (folder) await rm(folder, { recursive: true, force: true }).catch(() => {});
  }

  private async fill(path: string, claim: string, fetch: () => Promise<Uint8Array>): Promise<Uint8Array> {
    // On a slow link the block takes longer than a claim lasts.
    const renew = (): void => void utimes(claim, new Date(), new Date()).catch(() => {});
    const renewal = setInterval(renew, CLAIM_MILLISECONDS / 4).unref();
    try {
      // The last claimant may have finished between our look and our claim.
      const bytes = await readFile(path).catch(fetch);
      await writeFile(claim, bytes)
        .then(() => rename(claim, path))
        .catch(() => rm(claim, { force: true }).catch(() => {}));
      return bytes;
    } catch (error) {
      await rm(claim, { force: true }).catch(() => {});
      throw error;
    } finally {
      clearInterval(renewal);
    }
  }
}
