import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test, vi } from "vitest";
import { buildOnce } from "../../../scripts/build-cache.js";
import { SOURCE_FOLDERS } from "../../../scripts/build-kernel.js";
import { temporaryFile, temporaryFolder } from "../../support/cli.js";

function shouting() {
  const source = temporaryFile("source.txt", "one");
  const places = { inputs: [source], cache: temporaryFolder(), output: join(temporaryFolder(), "dist") };
  const shout = (folder) => writeFileSync(join(folder, "built.txt"), readFileSync(source, "utf8").toUpperCase());
  const built = async (build) => {
    await buildOnce(places, build);
    return readFileSync(join(places.output, "built.txt"), "utf8");
  };
  return { source, ...places, shout: vi.fn(shout), built };
}

test("a build runs once for each content of its inputs, and the output always follows that", async () => {
  const { source, shout, built } = shouting();
  for (const text of ["one", "one", "two", "one"]) {
    writeFileSync(source, text);
    expect(await built(shout)).toBe(text.toUpperCase());
  }
  expect(shout).toHaveBeenCalledTimes(2);
});

test("a build that fails halfway keeps nothing", async () => {
  const { cache, shout, built } = shouting();
  const failing = (folder) => {
    writeFileSync(join(folder, "built.txt"), "half");
    throw new Error("broken");
  };
  await expect(built(failing)).rejects.toThrow("broken");
  expect(readdirSync(cache)).toEqual([]);
  expect(await built(shout)).toBe("ONE");
});

test("two builds at once both succeed", async () => {
  const { cache, shout, built } = shouting();
  expect(await Promise.all([built(shout), built(shout)])).toEqual(["ONE", "ONE"]);
  expect(readdirSync(cache)).toHaveLength(1);
});

test("the output is as open to other users as any new folder", async () => {
  const { output, shout, built } = shouting();
  await built(shout);
  mkdirSync(`${output}-plain`);
  expect(statSync(output).mode).toBe(statSync(`${output}-plain`).mode);
});

test.each(SOURCE_FOLDERS)("%s imports only the cache's inputs, so that no change escapes the cache", (folder) => {
  const sources = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  const imported = sources.flatMap((source) => source.match(/(?<=\b(?:from|import) ")[^"]+/g) ?? []);
  expect(imported).not.toEqual([]);
  const isInput = (path) => path.startsWith(".") && SOURCE_FOLDERS.includes(posix.dirname(posix.join(folder, path)));
  expect(imported.filter((path) => !isInput(path))).toEqual([]);
});
