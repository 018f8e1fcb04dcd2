import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { buildOnce } from "./build-cache.js";

/** The cache sees a change in these alone, so the sources must import nothing from outside. */
export const SOURCE_FOLDERS = ["core/kernel/assembly", "io/assembly"];
const TOOLS = [
  "scripts/build-kernel.js",
  "scripts/build-bindings.js",
  createRequire(import.meta.url).resolve("assemblyscript/package.json"),
];
/** Functions up to this many instructions are inlined, so that named bitset operations cost nothing. */
const INLINE_SIZE = 130;
const FEATURES = ["SIMD128", "BulkMemory", "BulkMemoryOpt", "SignExt", "NontrappingFPToInt", "MutableGlobals"];

/** Stands for the entry file that exports the public members of a module's classes. */
const CLASSES = "classes.ts";

const MODULES = [
  {
    target: "io/generated/reading.ts",
    folders: ["io/assembly"],
    entry: "io/assembly/reading.ts",
    flags: "-O3",
    inlinesLoops: false,
  },
  {
    target: "core/kernel/generated/kernel.ts",
    folders: ["core/kernel/assembly"],
    entry: CLASSES,
    flags: "-O3 --enable simd --use abort= --use __alloc=core/kernel/assembly/memory/allocateObject",
    inlinesLoops: true,
  },
];

const filesIn = (folders) => folders.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));

async function compile({ entry, flags }, classes) {
  const { default: asc } = await import("assemblyscript/asc");
  let compiled;
  const options = `${flags} --runtime stub --noAssert --debug -o module.wasm`.split(" ");
  const { error, stderr } = await asc.main([entry, ...options], {
    readFile: (name) => (name === CLASSES ? classes : existsSync(name) ? readFileSync(name, "utf8") : null),
    writeFile: (_name, contents) => {
      compiled = contents;
    },
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  return compiled;
}

async function optimise(compiled, { inlinesLoops }) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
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
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}

async function compileAll(output) {
  const { bindingsFor, declarationsIn, entryFor } = await import("./build-bindings.js");
  for (const module of MODULES) {
    const declarations = declarationsIn(filesIn(module.folders));
    const bytes = await optimise(await compile(module, entryFor(declarations)), module);
    const folder = posix.dirname(module.target);
    mkdirSync(join(output, folder), { recursive: true });
    writeFileSync(
      join(output, module.target),
      bindingsFor(declarations, bytes, posix.relative(folder, "core/graph/wasm.js")),
    );
  }
}

/** Compiles each folder of AssemblyScript to a module in the `generated` folder beside it. */
export async function buildKernel() {
  const cache = "node_modules/.cache/clique-interdiction";
  await buildOnce({ inputs: [...filesIn(SOURCE_FOLDERS), ...TOOLS], cache, output: "." }, compileAll);
}
