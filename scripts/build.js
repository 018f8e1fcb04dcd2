import { execFileSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// Builds dist/. Name steps to run only those: kernel, messages, page, bundle, types.

function emitTypes() {
  const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", "dist/types"];
  rmSync("dist/types", { recursive: true, force: true });
  execFileSync(process.execPath, [join(dirname(manifest), "bin/tsc"), ...flags], { stdio: "inherit" });
  cpSync("proto/generated/messages.d.ts", "dist/types/proto/generated/messages.d.ts");
}

const steps = {
  kernel: async () => (await import("./build-kernel.js")).buildKernel(),
  messages: async () => (await import("./build-messages.js")).buildMessages(),
  page: async () => (await import("./build-page.js")).buildPage(),
  bundle: async () => (await import("./build-bundles.js")).buildBundles(),
  types: emitTypes,
};

const named = process.argv.slice(2);
if (named.length === 0) rmSync("dist", { recursive: true, force: true });
for (const [name, step] of Object.entries(steps)) {
  if (named.length === 0 || named.includes(name)) await step();
}
