import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { exerciseHighs } from "./build-highs-exercise.js";

// Keeps V8's optimised code for a .wasm file; see core/graph/machine-code.ts. It runs as a process of its own,
// because it changes V8's flags, and because a V8 whose functions have changed would abort.

const require = createRequire(import.meta.url);
const { machineCodePath, packMachineCode, RESTORER, restoreModule } = require("../dist/machine-code.cjs");

/** Without these, V8 optimises a function when it first compiles it. */
const TIERING = ["liftoff", "wasm-tier-up", "wasm-dynamic-tiering"];

/** Compiled code records the flags in force when it is written, so each goes back to its default before that. */
async function withFlags({ on = [], off = [] }, work) {
  const set = (names, prefix) => names.map((name) => setFlagsFromString(`--${prefix}${name}`));
  set(on, "");
  set(off, "no-");
  const result = await work();
  set(on, "no-");
  set(off, "");
  return result;
}

const compileNative = (source) => withFlags({ on: ["allow-natives-syntax"] }, () => new Script(source));

const compileWhole = (wasm) =>
  withFlags({ off: [...TIERING, "wasm-lazy-compilation"] }, () => new WebAssembly.Module(wasm));

/** The simplex method is a fifth of HiGHS. V8 compiles the rest in the run that calls it. */
const compileSimplex = (wasm) =>
  withFlags({ off: TIERING }, async () => {
    const module = new WebAssembly.Module(wasm);
    await exerciseHighs(require("highs"), module);
    return module;
  });

const defaults = cachedDataVersionTag();
const [path] = process.argv.slice(2);
const isHighs = basename(path) === "highs.wasm";
const wasm = readFileSync(isHighs ? require.resolve("highs/runtime") : path);
const serialiser = await compileNative("(function (module) { return %SerializeWasmModule(module); })");
const code = new Uint8Array(serialiser.runInThisContext()(await (isHighs ? compileSimplex : compileWhole)(wasm)));
const restorer = await compileNative(RESTORER);
writeFileSync(machineCodePath(path), packMachineCode(wasm, restorer.createCachedData(), code));
if (cachedDataVersionTag() !== defaults || !restoreModule(path, wasm)) process.exitCode = 1;
