import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

// Builds dist/. Name steps to run only those: kernel, messages, bundle, types.

/** A few large files start faster than many small ones. Dependencies stay where npm put them. */
async function bundle() {
  const { metafile } = await build({
    entryPoints: {
      index: "src/index.ts",
      interdict: "src/cli/main.ts",
      worker: "src/library/worker.ts",
      "search-worker": "src/kernel/search-worker.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    metafile: true,
  });
  for (const name of readdirSync("dist/chunks")) {
    if (!metafile.outputs[`dist/chunks/${name}`]) rmSync(`dist/chunks/${name}`);
  }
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
