// Linux's `ulimit -v` and `ulimit -d`. Elsewhere there is taken to be no limit.

import { readFileSync } from "node:fs";

/** In bytes. The use is looked up only under a limit. */
export interface Allowance {
  readonly limit: number;
  readonly used: number;
}

function aboutProcess(file: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(`/proc/self/${file}`, "latin1"))?.[1]);
  } catch {
    return Number.NaN;
  }
}

function allowance(stated: RegExp, usage: RegExp): Allowance {
  const limit = aboutProcess("limits", stated);
  return Number.isNaN(limit)
    ? { limit: Infinity, used: 0 }
    : { limit, used: 1024 * (aboutProcess("status", usage) || 0) };
}

export function addressSpace(): Allowance {
  return allowance(/^Max address space\s+(\d+)/m, /^VmSize:\s+(\d+) kB/m);
}

export function dataSpace(): Allowance {
  return allowance(/^Max data size\s+(\d+)/m, /^VmData:\s+(\d+) kB/m);
}
