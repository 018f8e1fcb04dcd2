import type { Highs, Model } from "highs";

export type { Highs, Model };

let loading: Promise<Highs> | undefined;

/** Loads HiGHS once for each thread, and only when a run needs it. */
export function loadHighs(): Promise<Highs> {
  loading ??= import("highs").then(({ default: loader }) => {
    // The package's types describe its CommonJS build, whose default export lies one level deeper.
    const load = loader as unknown as typeof loader.default;
    return load({ print: () => {}, printErr: () => {} });
  });
  return loading;
}
