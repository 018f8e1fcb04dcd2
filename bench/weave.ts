import { execFileSync } from "node:child_process";
import { closeSync, existsSync, openSync, renameSync } from "node:fs";
import { join } from "node:path";
import { DATA } from "../test/support/data.js";
import type { Instance } from "./expected.js";
import { resultPath } from "./paper/trial.js";
import { FOLDER } from "./results.js";

/** What the data folder's `tools/weave.mjs 1` prints, at a budget of 1%. A certificate proves the optimum. */
export const WEAVE: Instance = {
  name: "weave-1 k=5810",
  file: "weave-1.txt",
  path: join(FOLDER, "weave-1.txt"),
  vertices: 580_905,
  edges: 7_894_978,
  cliqueNumber: 63,
  budget: 5810,
  lower: 13,
  upper: 13,
};

/** Generates the graph, unless an earlier run has. */
export function writeWeave(): void {
  if (existsSync(WEAVE.path)) return;
  const unfinished = resultPath(`${WEAVE.file}.new`);
  const output = openSync(unfinished, "w");
  try {
    execFileSync(process.execPath, [join(DATA, "tools/weave.mjs"), "1"], { stdio: ["ignore", output, "inherit"] });
  } finally {
    closeSync(output);
  }
  renameSync(unfinished, WEAVE.path);
}
