import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { codePath } from "../../src/launch/bundle.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const BUNDLES = ["interdict", "worker", "search-worker"].map((name) => `dist/bundles/${name}.cjs`);

const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });

function copyOfPackage(): string {
  const folder = mkdtempSync(join(tmpdir(), "interdict-launch-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}

test.each(BUNDLES)("V8 takes the code that the build compiled for %s", (bundle) => {
  expect(node("-p", `require("./dist/launch.cjs").compileBundle("${bundle}").cachedDataRejected`)).toBe("false\n");
});

test.each([
  ["missing", (path: string) => rmSync(path)],
  ["not V8's", (path: string) => writeFileSync(path, "no code at all ".repeat(100))],
])("a solve and its report need only the source when the compiled code is %s", (_, spoil) => {
  const folder = copyOfPackage();
  for (const bundle of BUNDLES) spoil(codePath(join(folder, bundle)));
  const args = ["solve", "examples/harbour.csv", "-k", "4", "--json", "-q", "--report", join(folder, "report.html")];
  expect(JSON.parse(node(join(folder, "dist/interdict.cjs"), ...args))).toMatchObject({ lowerBound: 5, upperBound: 5 });
});
