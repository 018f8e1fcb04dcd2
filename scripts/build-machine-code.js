import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

// Keeps V8's optimised code for a .wasm file; see src/graph/machine-code.ts. It runs as a process of its own,
// because it changes V8's flags, and because a V8 whose functions have changed would abort.

const { machineCodePath, packMachineCode, RESTORER, restoreModule } = createRequire(import.meta.url)(
  "../dist/machine-code.cjs",
);

/** Without these, V8 optimises every function at once. */
const TIERING = ["liftoff", "wasm-tier-up", "wasm-dynamic-tiering", "wasm-lazy-compilation"];

/** Compiled code records the flags in force when it is written, so each goes back to its default before that. */
function withFlags({ on = [], off = [] }, work) {
  const set = (names, prefix) => names.map((name) => setFlagsFromString(`--${prefix}${name}`));
  set(on, "");
  set(off, "no-");
  const result = work();
  set(on, "no-");
  set(off, "");
  return result;
}

const compileNative = (source) => withFlags({ on: ["allow-natives-syntax"] }, () => new Script(source));

const defaults = cachedDataVersionTag();
const [path] = process.argv.slice(2);
const wasm = readFileSync(path);
const serialise = compileNative("(function (module) { return %SerializeWasmModule(module); })").runInThisContext();
const module = withFlags({ off: TIERING }, () => new WebAssembly.Module(wasm));
const code = new Uint8Array(serialise(module));
writeFileSync(machineCodePath(path), packMachineCode(wasm, compileNative(RESTORER).createCachedData(), code));
if (cachedDataVersionTag() !== defaults || !restoreModule(path, wasm)) process.exitCode = 1;
