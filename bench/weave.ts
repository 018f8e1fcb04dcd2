import { execFileSync } from "node:child_process";
import { closeSync, existsSync, openSync, renameSync } from "node:fs";
import { join } from "node:path";
import { DATA } from "../test/support/data.js";
import type { Instance } from "./expected.js";
import { resultPath } from "./results.js";
import { Unavailable } from "./suite.js";

const TOOL = join(DATA, "tools/weave.mjs");

const fileOf = (rounds: number, seed: number): string => `weave-${rounds}${seed === 1 ? "" : `-seed-${seed}`}.txt`;

/** What the data folder's `tools/weave.mjs 1` prints, at a budget of 1%. A certificate proves the optimum. */
export const weave = (): Instance => ({
  name: "weave-1 k=5810",
  file: fileOf(1, 1),
  path: resultPath(fileOf(1, 1)),
  vertices: 580_905,
  edges: 7_894_978,
  cliqueNumber: 63,
  budget: 5810,
  lower: 13,
  upper: 13,
});

export function requireWeave(): void {
  if (!existsSync(TOOL)) throw new Unavailable(`It needs ${TOOL}`);
}

/** Generates the graph, unless an earlier run has, and returns its path. */
export function writeWeave(rounds = 1, seed = 1): string {
  return generate(fileOf(rounds, seed), [TOOL, `${rounds}`, `${seed}`]);
}

/** The same for the data folder's `tools/kronecker.mjs`. */
export function writeKronecker(scale: number): string {
  return generate(`kronecker-${scale}.txt`, [join(DATA, "tools/kronecker.mjs"), `${scale}`]);
}

function generate(file: string, command: string[]): string {
  const path = resultPath(file);
  if (existsSync(path)) return path;
  const output = openSync(`${path}.new`, "w");
  try {
    execFileSync(process.execPath, command, { stdio: ["ignore", output, "inherit"] });
  } finally {
    closeSync(output);
  }
  renameSync(`${path}.new`, path);
  return path;
}
