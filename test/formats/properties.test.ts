import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { neighboursOf } from "../../src/graph/adjacency.js";
import { graphFromEdges } from "../../src/graph/builder.js";
import { InputError } from "../../src/graph/errors.js";
import { Utf8Guard } from "../../src/graph/formats/input/encoding.js";
import { Lines } from "../../src/graph/formats/input/lines.js";
import type { Graph } from "../../src/graph/graph.js";
import { read } from "./support.js";

const VERTICES = Array.from({ length: 12 }, (_, v) => v + 1);
const vertex = fc.constantFrom(...VERTICES);
/** A star makes every vertex appear, so that formats with and without a declared size agree. */
const graphs = fc
  .array(fc.tuple(vertex, vertex), { maxLength: 40 })
  .map((edges) => graphFromEdges([...edges, ...VERTICES.map((v) => [1, v] as const)]));

function lists(graph: Graph): number[][] {
  return VERTICES.map((u) => Array.from(neighboursOf(graph, u - 1), (v) => v + 1));
}

function edgeRows(graph: Graph, write: (u: number, v: number) => string): string[] {
  return lists(graph).flatMap((list, i) => list.filter((v) => v > i + 1).map((v) => write(i + 1, v)));
}

const WRITERS: Record<string, (graph: Graph) => string[]> = {
  dimacs: (graph) => [`p edge 12 ${graph.edges}`, ...edgeRows(graph, (u, v) => `e ${u} ${v}`)],
  mtx: (graph) => [
    "%%MatrixMarket matrix coordinate real symmetric",
    `12 12 ${graph.edges}`,
    ...edgeRows(graph, (u, v) => `${v} ${u} -1.5e3`),
  ],
  metis: (graph) => [`12 ${graph.edges}`, ...lists(graph).map((list) => list.join(" "))],
  edgelist: (graph) => edgeRows(graph, (u, v) => `${u} ${v}`),
  csv: (graph) => ["source,target", ...edgeRows(graph, (u, v) => (v % 5 ? `${u},${v}` : `"${u}",${v}`))],
  tsv: (graph) => ["kind\tto\tfrom", ...edgeRows(graph, (u, v) => `old friend\t${v}\t${u}`)],
};

describe.each(Object.entries(WRITERS))("%s", (format, write) => {
  test("a random graph reads back the same, detected from its content", async () => {
    const saved = fc.record({ end: fc.constantFrom("\n", "\r\n", "\r"), last: fc.boolean(), packed: fc.boolean() });
    const property = fc.asyncProperty(graphs, saved, async (graph, { end, last, packed }) => {
      const text = write(graph).join(end) + (last ? end : "");
      const result = await read(packed ? gzipSync(text) : text, "graph");
      expect([result.sha256, result.source.format]).toEqual([graph.sha256, format]);
    });
    await fc.assert(property, { seed: 4, numRuns: 30 });
  });

  test("a damaged file gives a graph or a printable InputError", async () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\r\t ",#0')));
    const changes = fc.array(fc.tuple(fc.nat(), byte), { maxLength: 4 });
    const property = fc.asyncProperty(graphs, changes, fc.nat(400), async (graph, damage, length) => {
      const bytes = Buffer.from(write(graph).join("\n"));
      for (const [at, value] of damage) bytes[at % bytes.length] = value;
      const result = await read(bytes.subarray(0, length)).catch((error) => error);
      if (result instanceof InputError) expect(result.message).not.toMatch(/\p{Cc}|undefined/u);
      else if (result instanceof Error) throw result;
      else expect(result.neighbours.length).toBe(2 * result.edges);
    });
    await fc.assert(property, { seed: 5, numRuns: 100 });
  });
});

test("lines are the same wherever the chunks break", async () => {
  const texts = fc.array(fc.constantFrom("é", "a", "\n", "\r", "\r\n"), { maxLength: 30 });
  const property = fc.asyncProperty(texts, fc.integer({ min: 1, max: 5 }), async (parts, step) => {
    // The first line is longer than what is gathered to recognise the encoding.
    const text = `${"x".repeat(4100)}${parts.join("")}z`;
    const bytes = Buffer.from(text);
    async function* chunks(): AsyncGenerator<Buffer, void> {
      yield bytes.subarray(0, 4100);
      for (let at = 4100; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
    }
    const lines = new Lines({ name: "test", head: bytes, all: chunks(), guard: new Utf8Guard("test", false, []) });
    const found: string[] = [];
    while (await lines.more()) found.push(lines.take().text);
    expect(found).toEqual(text.split(/\r\n?|\n/));
  });
  await fc.assert(property, { seed: 6 });
});

test.each([
  ["numbers", ""],
  ["names", "v"],
])("a fault after more than a chunk of %s is reported on its own line", async (_, prefix) => {
  const rows = Array.from({ length: 30_000 }, (_, i) => `${prefix}${i},${prefix}${i + 1},${"7".repeat(30)}\r\n`);
  const text = `source,target,weight\r\n${rows.join("")}5,,1\r\n`;
  await expect(read(gzipSync(text))).rejects.toThrow("line 30002: column 2 is empty");
});
