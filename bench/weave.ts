import { execFileSync } from "node:child_process";
import { closeSync, existsSync, openSync, renameSync } from "node:fs";
import { join } from "node:path";
import { DATA } from "../test/support/data.js";
import type { Instance } from "./expected.js";
import { resultPath } from "./results.js";

const FILE = "weave-1.txt";

/** What the data folder's `tools/weave.mjs 1` prints, at a budget of 1%. A certificate proves the optimum. */
export const weave = (): Instance => ({
  name: "weave-1 k=5810",
  file: FILE,
  path: resultPath(FILE),
  vertices: 580_905,
  edges: 7_894_978,
  cliqueNumber: 63,
  budget: 5810,
  lower: 13,
  upper: 13,
});

/** Generates the graph, unless an earlier run has. */
export function writeWeave(): void {
  if (existsSync(resultPath(FILE))) return;
  const unfinished = resultPath(`${FILE}.new`);
  const output = openSync(unfinished, "w");
  try {
    execFileSync(process.execPath, [join(DATA, "tools/weave.mjs"), "1"], { stdio: ["ignore", output, "inherit"] });
  } finally {
    closeSync(output);
  }
  renameSync(unfinished, resultPath(FILE));
}
