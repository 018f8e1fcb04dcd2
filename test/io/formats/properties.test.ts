import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { neighboursOf } from "../../../core/graph/adjacency.js";
import type { Graph } from "../../../core/graph/graph.js";
import { graphFromEdges } from "../../../io/builder.js";
import { Lines } from "../../../io/formats/input/lines.js";
import { damagedCopies, expectGraphOrRefusal } from "./damage.js";
import { read, readPiped, refusal } from "./support.js";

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

function xmlRows(graph: Graph): string[] {
  const nodes = VERTICES.map((v) => `<node id="${v}" label="&lt;${v}"/>`);
  return [...nodes, ...edgeRows(graph, (u, v) => `<edge source="${u}" target="${v}"/>`)];
}

function binaryDimacs(graph: Graph): Buffer {
  const preamble = `c test\np edge 12 ${graph.edges}\n`;
  const rows = lists(graph).map((list, i) => {
    const row = Buffer.alloc((i >> 3) + 1);
    for (const v of list) if (v <= i) row[(v - 1) >> 3] |= 0x80 >> ((v - 1) & 7);
    return row;
  });
  return Buffer.concat([Buffer.from(`${preamble.length}\n${preamble}`), ...rows]);
}

async function expectNoCrash(write: (graph: Graph) => Buffer): Promise<void> {
  const [graph] = fc.sample(graphs, { seed: 8, numRuns: 1 });
  for (const copy of damagedCopies(write(graph), 120)) await expectGraphOrRefusal(read(copy));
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
  matrix: (graph) => [
    ["", ...VERTICES].join(),
    ...lists(graph).map((list, i) => [i + 1, ...VERTICES.map((v) => Number(list.includes(v)))].join()),
  ],
  adjlist: (graph) => ["#", "# GMT Mon Jan  1", ...lists(graph).map((list, i) => [i + 1, ...list].join(" "))],
  pajek: (graph) => ["*Vertices 12", '3 "C d"', "*Edges", ...edgeRows(graph, (u, v) => `${u} ${v} 1.0`)],
  graphml: (graph) => ["<graphml><graph>", ...xmlRows(graph), "</graph></graphml>"],
  gexf: (graph) => ['<?xml version="1.0"?>', "<gexf><graph>", ...xmlRows(graph), "</graph></gexf>"],
  gml: (graph) => [
    "graph [",
    ...VERTICES.map((v) => `node [ id ${v} label "v&#233;${v}" ]`),
    ...edgeRows(graph, (u, v) => `edge [ source ${u} target ${v} ]`),
    "]",
  ],
  json: (graph) => [
    `{"nodes": ${JSON.stringify(VERTICES.map((id) => ({ id })))},`,
    `"links": [${edgeRows(graph, (source, target) => JSON.stringify({ source, target }))}]}`,
  ],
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

  test("a damaged file gives a graph or a printable InputError", () =>
    expectNoCrash((graph) => Buffer.from(write(graph).join("\n"))));
});

describe("binary DIMACS", () => {
  test("a random graph reads back the same, and is refused without its last byte", async () => {
    const property = fc.asyncProperty(graphs, async (graph) => {
      expect((await readPiped(binaryDimacs(graph))).sha256).toBe(graph.sha256);
      expect(await refusal(read(binaryDimacs(graph).subarray(0, -1)))).toMatch(/12 vertices but ends after 11/);
    });
    await fc.assert(property, { seed: 4, numRuns: 30 });
  });

  test("a damaged file gives a graph or a printable InputError", () => expectNoCrash(binaryDimacs));
});

const word = fc.string({ unit: fc.constantFrom(..."aZ7é😀 ,;|\"'<>&#%[]{}\\"), maxLength: 5 });
const namedEdges = fc.array(fc.tuple(word, word), { minLength: 1, maxLength: 12 }).map((edges) => {
  return edges.map(([a, b]) => [`x${a}x`, `x${b}x`] as const);
});
const escaped = (label: string): string => label.replace(/[^\w ]/gu, (character) => `&#${character.codePointAt(0)};`);
const inQuotes = (label: string): string => `"${label.replaceAll('"', '""')}"`;

test.each<[format: string, start: string, edge: (a: string, b: string) => string, end: string]>([
  ["CSV", "source,target\n", (a, b) => `${inQuotes(a)},${inQuotes(b)}\n`, ""],
  ["TSV", "source\ttarget\n", (a, b) => `${a}\t${b}\n`, ""],
  ["GraphML", "<graphml>", (a, b) => `<edge source="${escaped(a)}" target="${escaped(b)}"/>`, "</graphml>"],
  ["GML", "graph [", (a, b) => `edge [ source "${escaped(a)}" target "${escaped(b)}" ]`, "]"],
  ["JSON", "[", (a, b) => `${JSON.stringify([a, b])},`, "]"],
])("labels full of punctuation read back the same from %s, in UTF-8 and UTF-16", async (_, start, edge, end) => {
  const property = fc.asyncProperty(namedEdges, fc.constantFrom("utf8", "utf16le"), async (edges, encoding) => {
    const text = `\ufeff${start}${edges.map(([a, b]) => edge(a, b)).join("")}${end}`;
    expect((await readPiped(Buffer.from(text, encoding))).sha256).toBe(graphFromEdges(edges).sha256);
  });
  await fc.assert(property, { seed: 9, numRuns: 40 });
});

test("lines are the same wherever the chunks break", async () => {
  const texts = fc.array(fc.constantFrom("é", "a", "\n", "\r", "\r\n"), { maxLength: 30 });
  const property = fc.asyncProperty(texts, fc.integer({ min: 1, max: 5 }), async (parts, step) => {
    const text = `${"x".repeat(4100)}${parts.join("")}z`;
    const bytes = Buffer.from(text);
    async function* chunks(): AsyncGenerator<Buffer, void> {
      yield bytes.subarray(0, 4100);
      for (let at = 4100; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
    }
    const lines = new Lines({ name: "test", head: bytes, all: chunks() });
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

test("plain rows give what the same rows give in quotes, which no byte scanner takes", async () => {
  const label = fc.constantFrom("al", "bo", "é", "e\u0301", "7", "007", "8", "9007199254740993", "Tom", "al.");
  const rows = fc.array(fc.tuple(label, label), { minLength: 1, maxLength: 60, size: "max" });
  const property = fc.asyncProperty(rows, fc.constantFrom(",", "\t", " "), fc.boolean(), async (edges, gap, isLast) => {
    const order = (cells: string[]): string => (isLast ? cells.toReversed() : cells).join(gap);
    const outcome = (quote: string) => {
      const body = edges.map(([a, b]) => order([`${quote}${a}${quote}`, `${quote}${b}${quote}`, "al"]));
      return read([order(["from", "to", "note"]), ...body].join("\r\n")).then(
        ({ sha256, source }) => [sha256, source],
        ({ message }) => message,
      );
    };
    expect(await outcome("")).toEqual(await outcome('"'));
  });
  await fc.assert(property, { seed: 10, numRuns: 80 });
});
