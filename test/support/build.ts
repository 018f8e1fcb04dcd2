import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const FOLDERS = [...JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8")).include, "scripts"];

const STEPS = [
  {
    name: "kernel",
    output: "core/kernel/generated/kernel.ts",
    sources: /\/assembly\/|^scripts\/build-(kernel|bindings)/,
  },
  { name: "messages", output: "proto/generated/messages.js", sources: /\.proto$|^scripts\/build-messages/ },
  { name: "page", output: "io/report/generated/script.ts", sources: /^io\/report\/|^scripts\/build-page/ },
  { name: "bundle", output: "dist/interdict.js", sources: /./ },
];

const changedAt = (path: string) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Tests load the kernel, the workers and the command from dist/, so whatever is older than its sources is rebuilt. */
export default function rebuild(): void {
  for (const { name, output, sources } of STEPS) {
    const files = FOLDERS.flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => `${folder}/${file}`.replaceAll("\\", "/")),
    );
    if (files.some((file) => sources.test(file) && changedAt(file) > changedAt(output))) {
      execFileSync(process.execPath, ["scripts/build.js", name], { cwd: ROOT, stdio: "inherit" });
    }
  }
}
