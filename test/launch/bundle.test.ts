import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { codePath } from "../../src/launch/bundle.js";
import { copyOfPackage, node } from "./support.js";

const BUNDLES = ["interdict", "worker", "search-worker"].map((name) => `dist/bundles/${name}.cjs`);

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
