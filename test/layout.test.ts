import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { startNode, temporaryFolder } from "./support/cli.js";

const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
const SETTINGS = readFileSync(new URL("../biome.json", import.meta.url));

const ROLES = ["coordinator", "separator-node", "heuristic-node", "branch-node"];
/** From the top down. */
const LAYERS = [["app"], ROLES, ["runtime"], ["io"], ["proto"], ["core"]];
const FOLDERS = LAYERS.flat();
const depthOf = (folder: string) => LAYERS.findIndex((layer) => layer.includes(folder));

/** The paths of those files in which the project's linter finds a breach of this rule. */
async function breaching(rule: string, files: Record<string, string>): Promise<string[]> {
  const cwd = temporaryFolder();
  for (const [path, content] of Object.entries({ ...files, "biome.json": SETTINGS, ".gitignore": "dist/" })) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content);
  }
  const { stdout } = await startNode([BIOME, "lint", "--reporter=json", "--max-diagnostics=none"], { cwd }).finished;
  const found = JSON.parse(stdout).diagnostics.filter(({ category }) => category.endsWith(rule));
  return found.map(({ location }) => location.path).sort();
}

/** The folders in which this code breaches the rule. */
async function foldersRefusing(rule: string, code: string): Promise<Set<string>> {
  const files = Object.fromEntries(FOLDERS.map((folder) => [`${folder}/file.ts`, code]));
  return new Set((await breaching(rule, files)).map(dirname));
}

const allBut = (folder: string) => FOLDERS.filter((other) => other !== folder);

test("imports point down the layers, and no role imports another", async () => {
  const pairs = FOLDERS.flatMap((from) => allBut(from).map((to) => ({ from, to })));
  const filesOf = ({ from, to }) => [
    [`${from}/${to}.ts`, `import type { A } from "../${to}/a.js";`],
    [`${from}/inner/${to}.ts`, `await import("../../${to}/inner/a.js");`],
  ];
  const wrong = pairs.filter(({ from, to }) => depthOf(to) <= depthOf(from)).flatMap(filesOf);
  const found = await breaching("noRestrictedImports", Object.fromEntries(pairs.flatMap(filesOf)));
  expect(found).toEqual(wrong.map(([path]) => path).sort());
});

test.each([
  ["nats", allBut("runtime")],
  ["highs", allBut("core")],
  ["node:fs", ["core"]],
  ["node:fs/promises", ["core"]],
  ["node:timers/promises", ROLES],
])("%s may not be imported in %j", async (name, folders) => {
  expect(await foldersRefusing("noRestrictedImports", `import { a } from "${name}";`)).toEqual(new Set(folders));
});

test.each([
  ["performance", [...ROLES, "core"]],
  ["Date", [...ROLES, "core"]],
  ["setTimeout", ROLES],
  ["setInterval", ROLES],
  ["setImmediate", ROLES],
])("%s may not be used in %j", async (name, folders) => {
  expect(await foldersRefusing("noRestrictedGlobals", `export const a = ${name};`)).toEqual(new Set(folders));
});

test("imports may not form a circle, even of types alone", async () => {
  const files = {
    "core/a.ts": 'import type { B } from "./b.js"; export type A = B[];',
    "core/b.ts": 'import type { A } from "./a.js"; export type B = { a: A };',
  };
  expect(await breaching("noImportCycles", files)).toEqual(Object.keys(files));
});
