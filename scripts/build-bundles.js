import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";

const INLINED = ["protobufjs", "commander"];
/** For each inlined package, what it imports and we never use. */
const LEFT_OUT = [
  // It can run subcommands as programs. Ours are functions, and the package must hold no way to start a program.
  { from: /node_modules.commander/, module: /child_process$/ },
  // No message has a 64-bit integer, and each thread would compile this one's WebAssembly.
  { from: /node_modules.protobufjs/, module: /^long$/ },
];
const SHEBANG = "#!/usr/bin/env node\n";

/** What starts a process or a thread. */
const PROGRAMS = {
  interdict: "app/cli/main.ts",
  worker: "app/worker.ts",
  "search-worker": "runtime/threads/search-worker.ts",
};

/** The report's libraries are ES modules only, so it is a file apart, which every entry point imports on demand. */
const reportApart = {
  name: "report-apart",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/io\/report\/index\.js$/ }, () => ({ path: "#report", external: true })),
};

const leaveOut = {
  name: "leave-out",
  setup({ onResolve, onLoad }) {
    for (const { from, module } of LEFT_OUT) {
      onResolve({ filter: module }, ({ importer }) =>
        from.test(importer) ? { path: "nothing", namespace: "left-out" } : undefined,
      );
    }
    onLoad({ filter: /./, namespace: "left-out" }, () => ({ contents: "" }));
  },
};

const { dependencies, imports, version } = JSON.parse(readFileSync("package.json", "utf8"));
const SHARED = {
  outdir: "dist",
  bundle: true,
  external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
  plugins: [reportApart, leaveOut],
  platform: "node",
  target: "node20",
};
const COMMON_JS = {
  ...SHARED,
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  // `createRequire` is all that reads `import.meta.url`, and takes a path as well.
  define: { "import.meta.url": "__filename" },
};

/** The options for a file that runs from this folder. See core/graph/built-file.ts. */
function programIn(folder) {
  const paths = Object.entries(imports).map(([name, path]) => [name, posix.relative(folder, path)]);
  const constants = {
    BUILT_FILES: JSON.stringify(Object.fromEntries(paths)),
    PACKAGE_VERSION: JSON.stringify(version),
  };
  return { ...COMMON_JS, define: { ...COMMON_JS.define, ...constants } };
}

async function buildLibrary() {
  const [{ metafile }] = await Promise.all([
    build({
      ...SHARED,
      entryPoints: { index: "app/index.ts" },
      format: "esm",
      splitting: true,
      chunkNames: "chunks/[name]-[hash]",
      metafile: true,
    }),
    build({ ...SHARED, entryPoints: { report: "io/report/index.ts" }, format: "esm" }),
  ]);
  for (const name of readdirSync("dist/chunks")) {
    if (!metafile.outputs[`dist/chunks/${name}`]) rmSync(`dist/chunks/${name}`);
  }
}

/** V8 compiles a function when it is first called, unless told otherwise. The code records the flags in force. */
function compileAll(source, filename) {
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename });
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** One other character makes V8 decode the whole source slowly. esbuild leaves them in comments and patterns. */
function toAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** See app/launch/bundle.ts, which runs what this writes. */
async function buildProgram(name, entryPoint) {
  const options = { ...programIn("dist/bundles"), entryPoints: [entryPoint] };
  const [{ text }] = (await build({ ...options, write: false })).outputFiles;
  const body = toAscii(text).replaceAll(' import("', ' importModule("');
  const source = `(function (require, __filename, importModule) {${body}})`;
  const bundle = resolve(`dist/bundles/${name}.cjs`);
  const { codePath } = createRequire(import.meta.url)("../dist/launch.cjs");
  writeFileSync(bundle, source);
  writeFileSync(codePath(bundle), compileAll(source, bundle));
}

/** Without its machine code a module is only slower to start, so a failure here does not fail the build. */
async function buildMachineCode() {
  await build({ ...COMMON_JS, entryPoints: ["core/graph/machine-code.ts"] });
  const { machineCodePath } = createRequire(import.meta.url)("../dist/machine-code.cjs");
  const names = readdirSync("dist");
  for (const name of names.filter((each) => each.endsWith(".code"))) rmSync(`dist/${name}`);
  // HiGHS stays where npm put it, and only its machine code is here.
  for (const name of [...names.filter((each) => each.endsWith(".wasm")), "highs.wasm"]) {
    const { status } = spawnSync(process.execPath, ["scripts/build-machine-code.js", `dist/${name}`]);
    if (status === 0) continue;
    rmSync(machineCodePath(`dist/${name}`), { force: true });
    console.warn(`This Node cannot keep the machine code of ${name}, and compiles it at each start.`);
  }
}

/**
 * Loading code is most of a small solve. So the command and each thread are one CommonJS file, compiled ahead, which
 * requires a dependency only when its part is first used. Dependencies stay where npm put them, except those that
 * every thread needs.
 */
export async function buildBundles() {
  await Promise.all([buildLibrary(), build({ ...COMMON_JS, entryPoints: { launch: "app/launch/bundle.ts" } })]);
  await buildMachineCode();
  rmSync("dist/bundles", { recursive: true, force: true });
  mkdirSync("dist/bundles");
  for (const [name, entryPoint] of Object.entries(PROGRAMS)) await buildProgram(name, entryPoint);
  for (const name of ["worker", "search-worker"]) {
    writeFileSync(`dist/${name}.cjs`, `require("./launch.cjs").runBundle("${name}");\n`);
  }
  await build({ ...programIn("dist"), entryPoints: { interdict: "app/launch/command.ts" }, banner: { js: SHEBANG } });
  // Users' scripts may name this file, which starts later than the package's `bin`.
  writeFileSync("dist/interdict.js", `${SHEBANG}import "./interdict.cjs";\n`);
  for (const command of ["dist/interdict.cjs", "dist/interdict.js"]) chmodSync(command, 0o755);
  const licences = [...INLINED, "highs"].map(
    (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
  );
  writeFileSync(
    "dist/LICENSES.txt",
    `These packages are part of the files in this folder.\n\n${licences.join("\n\n")}`,
  );
}
