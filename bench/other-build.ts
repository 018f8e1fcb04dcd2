import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { commandIn } from "./measure.js";
import { Unavailable } from "./suite.js";

export const VARIABLE = "INTERDICT_RELEASE";

export function otherBuild(): string {
  const folder = process.env[VARIABLE];
  if (!folder) throw new Unavailable(`Set ${VARIABLE} to a built checkout to compare with`);
  if (!existsSync(join(folder, "package.json")) || !existsSync(commandIn(folder)))
    throw new Unavailable(`${VARIABLE} names ${folder}, which is not a built checkout`);
  return folder;
}

export function commitOf(folder: string): string {
  const args = ["--git-dir", join(folder, ".git"), "rev-parse", "--short", "HEAD"];
  const { status, stdout } = spawnSync("git", args, { encoding: "utf8" });
  return status === 0 ? `commit ${stdout.trim()}` : "of an unknown commit";
}
