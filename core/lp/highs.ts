import type { Highs, InitOptions, Model } from "highs";
import { explainStart } from "../errors.js";

export type { Highs, Model };

/** The package's types describe its CommonJS file, and so misplace the default export of its ES module. */
type Package = { default(options: InitOptions): Promise<Highs> };

let loading: Promise<Highs> | undefined;

async function load(): Promise<Highs> {
  const highs = (await import("highs")) as unknown as Package;
  return highs.default({ print: () => {}, printErr: () => {} }).catch((error) => Promise.reject(explainStart(error)));
}

/** Loads HiGHS once for each thread, and only when a run needs it. */
export function loadHighs(): Promise<Highs> {
  loading ??= load();
  return loading;
}
