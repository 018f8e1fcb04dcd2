import { copyFileSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { machineCodePath } from "../../../core/graph/machine-code.js";
import { copyOfPackage, node } from "./support.js";

const MODULES = ["kernel", "ordering", "reading"].map((name) => `dist/${name}.wasm`);

/** Node 26's V8 has no function that writes a module's code. */
const CAN_KEEP =
  node(
    "--allow-natives-syntax",
    "-p",
    'try { Boolean(new Function("module", "return %SerializeWasmModule(module)")) } catch { false }',
  ) === "true\n";

/** In a process of its own, since the test runner's flags would make V8 refuse the code. */
function isRestored(path: string, ...flags: string[]): boolean {
  const restored = `require("./dist/machine-code.cjs").restoreModule(process.argv[1], fs.readFileSync(process.argv[1]))`;
  return JSON.parse(node(...flags, "-p", `${restored} instanceof WebAssembly.Module`, path));
}

function solveExample(folder: string, ...flags: string[]) {
  const args = ["solve", "examples/harbour.csv", "-k", "4", "--json", "-q"];
  return JSON.parse(node(...flags, join(folder, "dist/interdict.cjs"), ...args));
}

function flipBit(path: string): void {
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}

test.each(MODULES)("the build keeps the machine code of %s wherever V8 can, and V8 takes it", (path) => {
  expect(isRestored(path)).toBe(CAN_KEEP);
});

test.runIf(CAN_KEEP).each([
  ["missing", (path: string) => rmSync(path)],
  ["empty", (path: string) => truncateSync(path)],
  ["cut short", (path: string) => truncateSync(path, 2000)],
  ["wrong in one bit", flipBit],
  ["another module's", (path: string) => copyFileSync(path.replace("kernel.wasm", "reading.wasm"), path)],
])("machine code that is %s is not run, and the solve compiles the module", (_, spoil) => {
  const folder = copyOfPackage();
  const kernel = join(folder, "dist/kernel.wasm");
  expect(isRestored(kernel)).toBe(true);
  spoil(machineCodePath(kernel));
  expect(isRestored(kernel)).toBe(false);
  expect(solveExample(folder)).toMatchObject({ lowerBound: 5, upperBound: 5 });
});

test.each(["--no-wasm-tier-up", "--disable-wasm-trap-handler"])("nor is it run under %s", (flag) => {
  expect(isRestored("dist/kernel.wasm", flag)).toBe(false);
  expect(solveExample(".", flag)).toMatchObject({ lowerBound: 5, upperBound: 5 });
});

/** The sizes of the modules that any thread of a solve by the published method compiles. */
function compiledBy(folder: string): number[] {
  const [spy, log] = ["spy.cjs", "compiled.log"].map((name) => join(folder, name));
  writeFileSync(log, "");
  writeFileSync(
    spy,
    `const note = (wasm) => require("node:fs").appendFileSync(${JSON.stringify(log)}, wasm.byteLength + " ");
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, [wasm]) => (note(wasm), new Module(wasm)) });
    WebAssembly.instantiate = WebAssembly.compile = () => { throw new Error("compiled elsewhere"); };`,
  );
  vi.stubEnv("NODE_OPTIONS", `--require ${JSON.stringify(spy)}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  const args = ["solve", "examples/harbour.csv", "-k", "4", "--method", "paper", "--configuration", "basic", "--json"];
  const result = JSON.parse(node(join(folder, "dist/interdict.cjs"), ...args, "-q", "--workers", "1"));
  expect(result).toMatchObject({ lowerBound: 5, upperBound: 5 });
  return readFileSync(log, "utf8").split(" ").map(Number);
}

test.runIf(CAN_KEEP)("HiGHS starts from the build's machine code, and is compiled if that is damaged", () => {
  const folder = copyOfPackage();
  const { size } = statSync(createRequire(import.meta.url).resolve("highs/runtime"));
  expect(compiledBy(folder)).not.toContain(size);
  flipBit(machineCodePath(join(folder, "dist/highs.wasm")));
  expect(compiledBy(folder)).toContain(size);
});
