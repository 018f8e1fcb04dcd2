import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { type ReadOptions, readGraph } from "../../src/graph/formats/read.js";
import type { Graph } from "../../src/graph/graph.js";

const folder = mkdtempSync(join(tmpdir(), "interdict-formats-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Reads `content` from a file of this name. */
export function read(content: string | Uint8Array, name = "graph.txt", options: ReadOptions = {}): Promise<Graph> {
  const path = join(folder, name);
  writeFileSync(path, content);
  return readGraph(path, options);
}
