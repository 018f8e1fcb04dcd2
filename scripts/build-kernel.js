import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

/** Functions up to this many instructions are inlined, so that named bitset operations cost nothing. */
const INLINE_SIZE = 130;

/** Its memory is made by the caller, at the graph's size, and shared between threads. */
async function buildOrdering() {
  const memory = ["--importMemory", "--noExportMemory", "--sharedMemory", "--maximumMemory", "65536"];
  const flags = ["-O3", "--runtime", "stub", "--enable", "threads", "--noAssert", ...memory];
  const { error, stderr } = await asc.main(["src/graph/assembly/ordering.ts", "-o", "dist/ordering.wasm", ...flags]);
  if (error) throw new Error(`The ordering does not compile:\n${stderr}`);
}

/** Compiles the AssemblyScript sources to dist/kernel.wasm and dist/ordering.wasm. */
export async function buildKernel() {
  await buildOrdering();
  let compiled;
  const flags = ["-O3", "--runtime", "stub", "--enable", "simd", "--noAssert", "--use", "abort=", "--debug"];
  const { error, stderr } = await asc.main(["src/kernel/assembly/index.ts", "-o", "kernel.wasm", ...flags], {
    writeFile: (_name, contents) => {
      compiled = contents;
    },
  });
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);

  const module = binaryen.readBinary(compiled);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setFlexibleInlineMaxSize(INLINE_SIZE);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  // A running function is never swapped for its optimised version, so long loops must keep calling out.
  binaryen.setOneCallerInlineMaxSize(INLINE_SIZE);
  module.optimize();
  mkdirSync("dist", { recursive: true });
  writeFileSync("dist/kernel.wasm", module.emitBinary());
  module.dispose();
}
