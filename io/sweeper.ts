// A process that is killed cannot remove its drafts, so another waits to do that.

import { spawn } from "node:child_process";
import { ownMark } from "./drafts.js";

/** Its input ends when this process does, however that comes about. */
const SWEEP = `
const [mark, ...folders] = process.argv.slice(1);
process.stdin.resume().on("close", () => {
  for (const folder of folders.filter(fs.existsSync))
    for (const name of fs.readdirSync(folder))
      if (name.includes(mark) && name.endsWith(".tmp")) fs.rmSync(path.join(folder, name), { force: true });
});`;

/** Has this process's drafts in the folders removed if it dies. Returns the function that calls that off. */
export function sweepOnDeath(folders: readonly string[]): () => void {
  const sweeper = spawn(process.execPath, ["--eval", SWEEP, "--", ownMark(), ...folders], {
    // A signal to the whole process group must not reach it.
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    env: { ...process.env, NODE_OPTIONS: "" },
    windowsHide: true,
  });
  // Without it, the next run removes the drafts.
  sweeper.on("error", () => {});
  return () => void sweeper.kill();
}
