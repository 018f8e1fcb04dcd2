import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

// Builds dist/. Name steps to run only those: kernel, messages, bundle, types.

const INLINED = ["protobufjs", "long"];

/**
 * A few large files start faster than many small ones, so each entry point is bundled apart, and a thread's is one
 * file. Dependencies stay where npm put them, except those that every thread needs.
 */
async function bundle() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const shared = {
    outdir: "dist",
    bundle: true,
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    platform: "node",
    format: "esm",
    target: "node20",
  };
  const chunked = { ...shared, splitting: true, chunkNames: "chunks/[name]-[hash]", metafile: true };
  const built = await Promise.all([
    build({ ...chunked, entryPoints: { index: "src/index.ts" } }),
    build({ ...chunked, entryPoints: { interdict: "src/cli/main.ts" } }),
  ]);
  await build({
    ...shared,
    entryPoints: { worker: "src/library/worker.ts", "search-worker": "src/kernel/search-worker.ts" },
  });
  for (const name of readdirSync("dist/chunks")) {
    if (!built.some(({ metafile }) => metafile.outputs[`dist/chunks/${name}`])) rmSync(`dist/chunks/${name}`);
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
