import { randomBytes } from "node:crypto";
import { readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { hasEnded } from "../../io/drafts.js";

const BEAT_MILLISECONDS = 500;
/** A lock that is not touched for this long was left by a coordinator that is gone. */
const LAPSE_MILLISECONDS = 5000;

function isGone(holder: string): boolean {
  const [host, pid] = holder.split("\n");
  return host === hostname() && Number(pid) > 0 && hasEnded(Number(pid));
}

/**
 * A file that names its holder, who touches it while alive. It works across machines that share a disk, whatever
 * their clocks say. proper-lockfile names no holder, so it could neither free a dead process's lock at once nor tell
 * a holder, before a save, that it has been replaced.
 */
export class FileLock {
  private readonly holder = `${hostname()}\n${process.pid}\n${randomBytes(8).toString("hex")}\n`;
  private heartbeat: NodeJS.Timeout | undefined;

  constructor(private readonly path: string) {}

  /** False if a live process holds the lock. */
  async acquire(): Promise<boolean> {
    while (!(await this.create())) {
      if (await this.isKeptAlive()) return false;
      await rm(this.path, { force: true });
    }
    const touch = (): void => void utimes(this.path, new Date(), new Date()).catch(() => {});
    this.heartbeat = setInterval(touch, BEAT_MILLISECONDS).unref();
    return true;
  }

  /** A holder that was suspended for long may have been replaced. */
  async isHeld(): Promise<boolean> {
    return (await this.read()) === this.holder;
  }

  async release(): Promise<void> {
    clearInterval(this.heartbeat);
    // One that cannot be removed lapses, and the error must not take the place of a result.
    if (await this.isHeld()) await rm(this.path, { force: true }).catch(() => {});
  }

  private read(): Promise<string> {
    return readFile(this.path, "utf8").catch(() => "");
  }

  private create(): Promise<boolean> {
    return writeFile(this.path, this.holder, { flag: "wx" }).then(
      () => true,
      async (error) => {
        if (error.code === "EEXIST") return false;
        // On a full disk the file is made, and stays empty.
        if (error.syscall === "write") await rm(this.path, { force: true });
        throw error;
      },
    );
  }

  private async isKeptAlive(): Promise<boolean> {
    const touchedAt = async (): Promise<number | undefined> => (await stat(this.path).catch(() => undefined))?.mtimeMs;
    const first = await touchedAt();
    for (let waited = 0; waited < LAPSE_MILLISECONDS; waited += 100) {
      const latest = await touchedAt();
      if (latest === undefined || isGone(await this.read())) return false;
      if (latest !== first) return true;
      await sleep(100);
    }
    return false;
  }
}
