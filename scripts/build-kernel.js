import { readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildOnce } from "./build-cache.js";

/** The cache sees a change in these alone, so the sources must import nothing from outside. */
export const SOURCE_FOLDERS = ["core/graph/assembly", "core/kernel/assembly", "io/assembly"];
const TOOLS = ["scripts/build-kernel.js", createRequire(import.meta.url).resolve("assemblyscript/package.json")];
/** Functions up to this many instructions are inlined, so that named bitset operations cost nothing. */
const INLINE_SIZE = 130;
const FEATURES = [
  "SIMD128",
  "Atomics",
  "BulkMemory",
  "BulkMemoryOpt",
  "SignExt",
  "NontrappingFPToInt",
  "MutableGlobals",
];

async function compile(source, target, flags, { inlinesLoops }) {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  let compiled;
  const common = ["--runtime", "stub", "--noAssert", "--debug"];
  const { error, stderr } = await asc.main([source, "-o", target, ...flags, ...common], {
    writeFile: (_name, contents) => {
      compiled = contents;
    },
  });
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);

  const module = binaryen.readBinary(compiled);
  module.setFeatures(FEATURES.reduce((all, feature) => all | binaryen.Features[feature], 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setFlexibleInlineMaxSize(INLINE_SIZE);
  binaryen.setAllowInliningFunctionsWithLoops(inlinesLoops);
  // A running function is never swapped for its optimised version, so long loops must keep calling out.
  binaryen.setOneCallerInlineMaxSize(INLINE_SIZE);
  module.optimize();
  writeFileSync(target, module.emitBinary());
  module.dispose();
}

/** Its memory is made by the caller, at the graph's size, and shared between threads. */
async function buildOrdering(folder) {
  const memory = ["--importMemory", "--noExportMemory", "--sharedMemory", "--maximumMemory", "65536"];
  const flags = ["-O1", "--enable", "threads", ...memory];
  // Its loops over one vertex's edges must stay out of their callers, which are never optimised.
  await compile("core/graph/assembly/ordering.ts", join(folder, "ordering.wasm"), flags, { inlinesLoops: false });
}

async function compileAll(folder) {
  await buildOrdering(folder);
  await compile("io/assembly/reading.ts", join(folder, "reading.wasm"), ["-O3"], { inlinesLoops: false });
  const flags = ["-O3", "--enable", "simd", "--use", "abort="];
  await compile("core/kernel/assembly/index.ts", join(folder, "kernel.wasm"), flags, { inlinesLoops: true });
}

/** Compiles the AssemblyScript sources to dist/kernel.wasm, dist/ordering.wasm and dist/reading.wasm. */
export async function buildKernel() {
  const sources = SOURCE_FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const cache = "node_modules/.cache/clique-interdiction";
  await buildOnce({ inputs: [...sources, ...TOOLS], cache, output: "dist" }, compileAll);
}
