import { isAscii } from "node:buffer";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { codePath } from "../../../app/launch/bundle.js";
import { copyOfPackage, node } from "./support.js";

const BUNDLES = ["interdict", "worker", "search-worker"].map((name) => `dist/bundles/${name}.cjs`);

test.each(BUNDLES)("V8 takes the code that the build compiled for %s", (bundle) => {
  expect(node("-p", `require("./dist/launch.cjs").compileBundle("${bundle}").cachedDataRejected`)).toBe("false\n");
});

test.each(BUNDLES)("%s is ASCII, which V8 loads without decoding", (bundle) => {
  expect(isAscii(readFileSync(bundle))).toBe(true);
});

test("no message has a 64-bit integer, since the bundles leave out the library for those", () => {
  const schemas = readdirSync("proto").filter((name) => name.endsWith(".proto"));
  expect(schemas).toContain("messages.proto");
  for (const name of schemas) expect(readFileSync(join("proto", name), "utf8")).not.toMatch(/(int|fixed)64/);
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
