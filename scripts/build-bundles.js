import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** The library, the command, and what starts each kind of thread. */
const ENTRY_POINTS = {
  index: "app/index.ts",
  interdict: "app/cli/main.ts",
  worker: "app/worker.ts",
  "search-worker": "runtime/threads/search-worker.ts",
};

/** Dependencies stay where npm put them. What the sources load with `import()` becomes a chunk, loaded on demand. */
export async function buildBundles() {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  rmSync("dist/chunks", { recursive: true, force: true });
  await build({
    entryPoints: ENTRY_POINTS,
    outdir: "dist",
    bundle: true,
    packages: "external",
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    platform: "node",
    target: "node20",
    define: { PACKAGE_VERSION: JSON.stringify(version) },
  });
  // Users' scripts name the command by either path.
  writeFileSync("dist/interdict.cjs", '#!/usr/bin/env node\nimport("./interdict.js");\n', { mode: 0o755 });
}
