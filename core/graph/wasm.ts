import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The package's imports that are WebAssembly. */
type ModuleName = "#kernel" | "#ordering" | "#reading";

const modules = new Map<ModuleName, WebAssembly.Module>();

/** Loads the module, once for each thread. */
export function wasmModule(name: ModuleName): WebAssembly.Module {
  const known = modules.get(name);
  if (known) return known;
  const module = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(name)));
  modules.set(name, module);
  return module;
}

/** Takes a module that another thread has loaded. */
export function adoptModule(name: ModuleName, module: WebAssembly.Module): void {
  modules.set(name, module);
}
