import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const STEPS = [
  { name: "kernel", output: "dist/kernel.wasm", sources: /^src\/(kernel|graph)\/assembly\/|^scripts\/build-kernel/ },
  { name: "messages", output: "src/proto/generated/messages.js", sources: /\.proto$|^scripts\/build-messages/ },
  { name: "bundle", output: "dist/interdict.js", sources: /^src\/|^scripts\/build-/ },
];

const changedAt = (path: string) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Tests load the kernel, the workers and the command from dist/, so whatever is older than its sources is rebuilt. */
export default function rebuild(): void {
  for (const { name, output, sources } of STEPS) {
    const files = ["src", "scripts"].flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => `${folder}/${file}`.replaceAll("\\", "/")),
    );
    if (files.some((file) => sources.test(file) && changedAt(file) > changedAt(output))) {
      execFileSync(process.execPath, ["scripts/build.js", name], { cwd: ROOT, stdio: "inherit" });
    }
  }
}
