import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { InputError, solve } from "../../app/index.js";
import { checkWritable, writeAtomically } from "../../io/output-file.js";
import { temporaryFile, temporaryFolder } from "../support/cli.js";

const textOf = (path: string) => readFileSync(path, "utf8");

test("the old content stays until the new is whole, and stays for good if writing fails", async () => {
  const path = temporaryFile("out", "old");
  async function* content(fails: boolean) {
    yield "new ";
    expect(textOf(path)).toBe("old");
    if (fails) throw new RangeError("mine");
    yield Buffer.from("text");
  }
  await expect(writeAtomically(path, content(true))).rejects.toThrow(RangeError);
  expect([textOf(path), readdirSync(dirname(path))]).toEqual(["old", ["out"]]);
  await writeAtomically(path, content(false));
  expect([textOf(path), readdirSync(dirname(path))]).toEqual(["new text", ["out"]]);
});

test("a link stays a link, and its file keeps its permissions", async () => {
  const [path, link] = [temporaryFile("out", "old"), join(temporaryFolder(), "link")];
  chmodSync(path, 0o660);
  symlinkSync(path, link);
  await writeAtomically(link, "new");
  expect([textOf(path), statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual(["new", 0o660, true]);
});

test("a name of the greatest length can be written", async () => {
  const path = join(temporaryFolder(), "é".repeat(127));
  await writeAtomically(path, "text");
  expect(textOf(path)).toBe("text");
});

test("checking a path changes nothing", async () => {
  const path = temporaryFile("out", "old");
  await checkWritable(path);
  await checkWritable(`${path}.new`);
  expect([textOf(path), readdirSync(dirname(path))]).toEqual(["old", ["out"]]);
});

const UNWRITABLE = [
  ["a missing folder", (file) => join(dirname(file), "none", "out"), /its folder does not exist/],
  ["a folder", dirname, /it is a folder/],
  ["a name that ends like a folder's", (file) => `${file}.new/`, /it is a folder/],
  ["a path through a file", (file) => join(file, "out"), /not a folder/],
  ["too long a name", (file) => file + "x".repeat(300), /too long/],
  ["an empty name", () => "", /is empty/],
  ["the graph itself", (file) => join(dirname(file), ".", "graph.txt"), /named twice/],
  ["a link to the graph", (file) => symlinkSync(file, `${file}.link`) ?? `${file}.link`, /named twice/],
] as const;

test.for(UNWRITABLE)("%s is refused as an output before the solve", async ([, pathFor, message]) => {
  for (const output of ["certificate", "checkpoint"]) {
    const graph = temporaryFile("graph.txt", "1 2\n");
    const onProgress = vi.fn();
    const error = await solve(graph, { budget: 1, workers: 1, onProgress, [output]: pathFor(graph) }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect([textOf(graph), onProgress.mock.calls]).toEqual(["1 2\n", []]);
  }
});

test("two outputs may not be one new file, even by way of a linked folder", async () => {
  const [folder, link] = [temporaryFolder(), join(temporaryFolder(), "link")];
  symlinkSync(folder, link);
  const outputs = { checkpoint: join(folder, "out"), certificate: join(link, "out") };
  await expect(solve([[1, 2]], { budget: 1, workers: 1, ...outputs })).rejects.toThrow(/named twice/);
});

test("an output may not be the file of costs", async () => {
  const costs = temporaryFile("costs.csv", "1,2\n");
  await expect(solve([[1, 2]], { budget: 1, workers: 1, costs, certificate: costs })).rejects.toThrow(/named twice/);
});
