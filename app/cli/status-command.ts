import { printableJson } from "../../core/wording.js";
import { ClusterError } from "../../runtime/bus.js";
import type { ClusterOptions } from "../cluster.js";
import { type ClusterStatus, clusterStatus, watchCluster } from "../operations.js";
import { writeOut } from "./standard-output.js";
import { describeCluster } from "./status-view.js";

export interface StatusFlags extends ClusterOptions {
  json?: boolean;
  watch?: boolean;
}

const CLEAR_SCREEN = "\x1b[H\x1b[2J";

function render(status: ClusterStatus, { json }: StatusFlags): string {
  return `${json ? printableJson(status) : describeCluster(status).join("\n")}\n`;
}

/** A terminal scrolls past the top of a longer text, and the runs come first. */
function fitScreen(text: string): string {
  const lines = text.trimEnd().split("\n");
  const room = Math.max(2, (process.stdout.rows || Number.POSITIVE_INFINITY) - 1);
  if (lines.length <= room) return text;
  return `${lines.slice(0, room - 1).join("\n")}\n… and ${lines.length - room + 1} more lines\n`;
}

export async function printStatus(flags: StatusFlags): Promise<void> {
  const status = await clusterStatus(flags);
  writeOut(render({ ...status, trouble: flags.json ? status.trouble : undefined }, flags));
  if (status.trouble) throw new ClusterError(status.trouble);
}

/** Redraws a terminal. Elsewhere it prints each status that differs from the one before. */
export async function watchStatus(flags: StatusFlags, signal: AbortSignal): Promise<void> {
  const redraws = process.stdout.isTTY && !flags.json;
  let last = "";
  for await (const status of watchCluster({ ...flags, signal })) {
    const away = status instanceof Error;
    const text = away ? `${status.message}\n` : render(status, flags);
    if (text === last) continue;
    if (redraws) writeOut(CLEAR_SCREEN + fitScreen(text));
    else if (away) process.stderr.write(text);
    else writeOut(last === "" || flags.json ? text : `\n${text}`);
    last = text;
  }
}
