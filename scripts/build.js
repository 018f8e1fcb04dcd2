import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

// Builds dist/. Name steps to run only those: kernel, messages, bundle, types.

const INLINED = ["protobufjs", "long"];
const LAUNCHER = `#!/usr/bin/env node
import { createRequire } from "node:module";
createRequire(import.meta.url)("./command.cjs");
`;

/** The report's libraries are ES modules only, so it is a file apart, which every entry point imports on demand. */
const reportApart = {
  name: "report-apart",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\.\/report\/index\.js$/ }, () => ({ path: "#report", external: true })),
};

/**
 * Loading code is most of a small solve. So the command and each thread are one CommonJS file, which loads sooner than
 * ES modules and requires a dependency only when its part is first used. Dependencies stay where npm put them, except
 * those that every thread needs.
 */
async function bundle() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const shared = {
    outdir: "dist",
    bundle: true,
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    plugins: [reportApart],
    platform: "node",
    target: "node20",
  };
  const [library] = await Promise.all([
    build({
      ...shared,
      entryPoints: { index: "src/index.ts" },
      format: "esm",
      splitting: true,
      chunkNames: "chunks/[name]-[hash]",
      metafile: true,
    }),
    build({ ...shared, entryPoints: { report: "src/report/index.ts" }, format: "esm" }),
    build({
      ...shared,
      entryPoints: {
        command: "src/cli/main.ts",
        worker: "src/library/worker.ts",
        "search-worker": "src/kernel/search-worker.ts",
      },
      format: "cjs",
      outExtension: { ".js": ".cjs" },
      // `createRequire` is all that reads it, and takes a path as well.
      define: { "import.meta.url": "__filename" },
    }),
  ]);
  writeFileSync("dist/interdict.js", LAUNCHER);
  for (const name of readdirSync("dist/chunks")) {
    if (!library.metafile.outputs[`dist/chunks/${name}`]) rmSync(`dist/chunks/${name}`);
  }
  const licences = INLINED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);
  writeFileSync(
    "dist/LICENSES.txt",
    `These packages are part of the files in this folder.\n\n${licences.join("\n\n")}`,
  );
  chmodSync("dist/interdict.js", 0o755);
}

function emitTypes() {
  const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
  rmSync("dist/types", { recursive: true, force: true });
  execFileSync(process.execPath, [join(dirname(manifest), "bin/tsc"), ...flags], { stdio: "inherit" });
  cpSync("src/proto/generated/messages.d.ts", "dist/types/proto/generated/messages.d.ts");
}

const steps = {
  kernel: async () => (await import("./build-kernel.js")).buildKernel(),
  messages: async () => (await import("./build-messages.js")).buildMessages(),
  bundle,
  types: emitTypes,
};

const named = process.argv.slice(2);
for (const [name, step] of Object.entries(steps)) {
  if (named.length === 0 || named.includes(name)) await step();
}
