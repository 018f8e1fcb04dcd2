import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** The library, the command, and what starts each kind of thread. */
const ENTRY_POINTS = {
  index: "app/index.ts",
  interdict: "app/cli/main.ts",
  worker: "app/worker.ts",
  "search-worker": "runtime/threads/search-worker.ts",
};

/** The NATS client keeps its transport in a global, so the bundles have a copy of their own, with what that needs. */
const BUNDLED = ["nats", "nkeys.js", "tweetnacl"];
/** That copy is CommonJS. */
const REQUIRE =
  'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);';

/** Dependencies stay where npm put them. What the sources load with `import()` becomes a chunk, loaded on demand. */
export async function buildBundles() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  rmSync("dist/chunks", { recursive: true, force: true });
  await build({
    entryPoints: ENTRY_POINTS,
    outdir: "dist",
    bundle: true,
    external: Object.keys(dependencies),
    banner: { js: REQUIRE },
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    platform: "node",
    target: "node20",
  });
  for (const name of BUNDLED) cpSync(`node_modules/${name}/LICENSE`, `dist/licenses/${name}.txt`);
  // Users' scripts name the command by either path.
  writeFileSync("dist/interdict.cjs", '#!/usr/bin/env node\nimport("./interdict.js");\n', { mode: 0o755 });
}
