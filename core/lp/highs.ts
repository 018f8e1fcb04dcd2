import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Highs, InitOptions, Model } from "highs";
import { builtFile } from "../graph/built-file.js";
import { restoreModule } from "../graph/machine-code.js";

export type { Highs, Model };

/** The package declares a `wasmModule` option, which its loader ignores. This one is Emscripten's own. */
interface Options extends InitOptions {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
}

let loading: Promise<Highs> | undefined;

async function load(): Promise<Highs> {
  // Importing it would first start Node's loader of ES modules in this thread.
  const require = createRequire(import.meta.url);
  const loader: (options: Options) => Promise<Highs> = require("highs");
  const wasm = readFileSync(require.resolve("highs/runtime"));
  const module = restoreModule(join(builtFile("#kernel"), "../highs.wasm"), wasm) ?? new WebAssembly.Module(wasm);
  return loader({
    print: () => {},
    printErr: () => {},
    instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(module, imports)),
  });
}

/** Loads HiGHS once for each thread, and only when a run needs it. */
export function loadHighs(): Promise<Highs> {
  loading ??= load();
  return loading;
}
