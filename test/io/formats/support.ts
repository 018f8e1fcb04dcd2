import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, vi } from "vitest";
import { InputError } from "../../../core/errors.js";
import { neighboursOf } from "../../../core/graph/adjacency.js";
import type { Graph } from "../../../core/graph/graph.js";
import { type ReadOptions, readGraph } from "../../../io/formats/read.js";
import { atEnd } from "../../support/cleanup.js";

let folder: string | undefined;

function newFolder(): string {
  const made = mkdtempSync(join(tmpdir(), "interdict-formats-"));
  atEnd(() => {
    rmSync(made, { recursive: true });
    folder = undefined;
  });
  return made;
}

/** The path of a new file with this content. */
export function saved(content: string | Uint8Array, name: string): string {
  folder ??= newFolder();
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

/** Reads `content` from a file of this name. */
export function read(content: string | Uint8Array, name = "graph.txt", options: ReadOptions = {}): Promise<Graph> {
  return readGraph(saved(content, name), options);
}

/** Reads `content` from a standard input that delivers it a little at a time. */
export async function readPiped(content: Buffer, options: ReadOptions = {}): Promise<Graph> {
  const pieces = Array.from({ length: Math.ceil(content.length / 7) }, (_, i) => content.subarray(7 * i, 7 * i + 7));
  const stdin = vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(pieces) as typeof process.stdin);
  try {
    return await readGraph("-", options);
  } finally {
    stdin.mockRestore();
  }
}

export function fixture(name: string): Buffer {
  return readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));
}

/** The message of the `InputError` that this must reject with. */
export async function refusal(reading: Promise<unknown>): Promise<string> {
  const error = await reading.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return (error as InputError).message;
}

/** Each edge as "a-b", by its labels. */
export function edgesOf(graph: Graph): string[] {
  return Array.from({ length: graph.vertices }, (_, u) => {
    return [...neighboursOf(graph, u)].filter((v) => v > u).map((v) => `${graph.labels.get(u)}-${graph.labels.get(v)}`);
  }).flat();
}

export function namesOf(graph: Graph): (string | undefined)[] {
  return Array.from({ length: graph.vertices }, (_, v) => graph.names?.get(v));
}

export function latin1(text: string): Buffer {
  return Buffer.from(text, "latin1");
}
