import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../app/index.js";
import { FileStore } from "../../../runtime/stores/file-store.js";
import { HEADER_BYTES } from "../../../runtime/stores/record-file.js";
import { newPath } from "../../core/certificate/files.js";
import { startNode } from "../../support/cli.js";
import { seeded } from "../../support/graphs.js";

const bytes = (text: string) => Buffer.from(text);
const LARGE = "s".repeat(200);

async function withStore<T>(path: string, use: (store: FileStore, saved) => Promise<T>): Promise<T> {
  const store = new FileStore(path);
  try {
    return await use(store, await store.open());
  } finally {
    await store.close();
  }
}

const save = (path: string, state: string, ...segments: string[]) =>
  withStore(path, (store) => store.save(bytes(state), segments.map(bytes)));

/** The state, and then the segments. */
const contentOf = (path: string) =>
  withStore(path, async (_, saved) => {
    const parts = [String(saved.state)];
    for await (const segment of saved.segments) parts.push(String(segment));
    return parts;
  });

test("after any saves and reopenings, the file holds the last state and every segment, and stays compact", async () => {
  const text = fc.string({ maxLength: 300, size: "max" });
  const saves = fc.array(fc.tuple(text, fc.array(text, { maxLength: 2 })), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(fc.array(saves, { minLength: 1, maxLength: 3 }), async (openings) => {
    const path = newPath("run.ckpt");
    for (const opening of openings) {
      await withStore(path, async (store) => {
        for (const [state, segments] of opening) await store.save(bytes(state), segments.map(bytes));
      });
    }
    const expected = [openings.flat().at(-1)[0], ...openings.flat().flatMap(([, segments]) => segments)];
    expect(await contentOf(path)).toEqual(expected);
    const needed = expected.reduce((size, part) => size + part.length + 24, HEADER_BYTES);
    expect(statSync(path).size).toBeLessThanOrEqual(2 * needed);
    expect(readdirSync(dirname(path))).toEqual(["run.ckpt"]);
  });
  await fc.assert(property, seeded(20));
});

test("a file with a large proof is appended to, until its outdated states outweigh the proof", async () => {
  const path = newPath();
  await save(path, "first", LARGE);
  const before = readFileSync(path);
  await save(path, "t".repeat(300));
  expect(readFileSync(path).subarray(HEADER_BYTES, before.length)).toEqual(before.subarray(HEADER_BYTES));
  await save(path, "first");
  expect(readFileSync(path)).toEqual(before);
});

test("an append that is torn anywhere leaves the save before it, and the next save mends the file", async () => {
  const path = newPath();
  await save(path, "old", LARGE);
  const before = readFileSync(path);
  await save(path, "new", "more");
  const tail = readFileSync(path).subarray(before.length);
  for (const written of [1, 8, 20, tail.length - 1, tail.length]) {
    writeFileSync(path, before);
    appendFileSync(path, tail.subarray(0, written));
    expect(await contentOf(path)).toEqual(["old", LARGE]);
    await save(path, "3");
    expect(await contentOf(path)).toEqual(["3", LARGE]);
    expect(statSync(path).size).toBe(before.length + 25);
  }
});

test("any changed byte and any cut is reported, and the file is left as it is", async () => {
  const path = newPath();
  await save(path, "old", "segment one");
  await save(path, "new", "two");
  const whole = readFileSync(path);
  const changed = [...whole.keys()].map((at) => whole.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte)));
  const cut = [...whole.keys()].slice(1).map((length) => whole.subarray(0, length));
  for (const damaged of [...changed, ...cut]) {
    writeFileSync(path, damaged);
    const error = await contentOf(path).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/damaged.*left as it is/);
    expect(readFileSync(path).equals(damaged)).toBe(true);
  }
});

test("an empty file starts a new run", async () => {
  const path = newPath();
  writeFileSync(path, "");
  expect(await withStore(path, async (_, saved) => saved)).toBeUndefined();
});

test("a second store is refused while the first is open, and does not disturb it", async () => {
  const path = newPath();
  await withStore(path, async (store) => {
    await expect(contentOf(path)).rejects.toThrow(/in use by another live coordinator/);
    await store.save(bytes("mine"), []);
  });
  expect(await contentOf(path)).toEqual(["mine"]);
});

test("a store that lost its lock saves nothing more", async () => {
  const path = newPath();
  await withStore(path, async (store) => {
    rmSync(`${path}.lock`);
    await save(path, "theirs");
    await expect(store.save(bytes("mine"), [])).rejects.toThrow(/taken over/);
  });
  expect(await contentOf(path)).toEqual(["theirs"]);
});

test("a lock lapses if its process is gone, or if another machine has stopped touching it", async () => {
  const gone = startNode(["--version"]);
  await gone.finished;
  for (const holder of [`${hostname()}\n${gone.child.pid}\n0\n`, `not ${hostname()}\n1\n0\n`]) {
    const path = newPath();
    writeFileSync(`${path}.lock`, holder);
    await save(path, "state");
    expect(existsSync(`${path}.lock`)).toBe(false);
  }
});

test("a link to a checkpoint in use is refused like the file itself", async () => {
  const [path, link] = [newPath(), newPath()];
  await save(path, "state");
  symlinkSync(path, link);
  await withStore(path, () => expect(contentOf(link)).rejects.toThrow(/in use/));
});
