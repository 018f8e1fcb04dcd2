import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { graphFromEdges } from "../../../io/builder.js";
import type { ReadOptions } from "../../../io/formats/read.js";
import { damagedCopies, expectGraphOrRefusal } from "./damage.js";
import { edgesOf, fixture, latin1, read, readPiped, refusal } from "./support.js";

const PATH = "1 2\n2 3\n";
const BZIP2 = fixture("path.txt.bz2");

function zip(files: Record<string, string | Buffer>, level: 0 | 6 = 6): Buffer {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: "2031-01-01" }));
}

type Case<Expected extends unknown[]> = [what: string, content: Buffer, ...Expected, options?: ReadOptions];

test.each<Case<[]>>([
  ["bzip2", BZIP2],
  ["bzip2 within gzip", gzipSync(BZIP2)],
  ["gzip in two members", Buffer.concat([gzipSync("1 2\n2"), gzipSync(" 3\n")])],
  ["a zip archive of one file", zip({ "data/x": PATH })],
  ["a zip archive that is not compressed", zip({ x: PATH }, 0)],
  [
    "a zip archive with a readme and macOS's files",
    zip({ "README.txt": "hi", "__MACOSX/._x": "?", ".DS_Store": "?", x: PATH }),
  ],
  ["a zip archive with a table of nodes", zip({ "nodes.csv": "id,age\n1,50\n", "edges.csv": PATH })],
  ["a zip archive within gzip", gzipSync(zip({ x: PATH }))],
  ["gzip within a zip archive", zip({ "x.gz": gzipSync(PATH) })],
  ["a file whose name in the archive tells its format", zip({ "x.graph": "3 2\n2\n1 3\n2\n" })],
  ["the chosen file of a zip archive", zip({ "a/one.txt": "7 8\n", "a/two.txt": PATH }), { entry: "two.txt" }],
])("%s gives the graph, from a path and from standard input", async (_, content, options) => {
  expect(edgesOf(await read(content, "download", options))).toEqual(["1-2", "2-3"]);
  expect(edgesOf(await readPiped(content, options))).toEqual(["1-2", "2-3"]);
});

test("bzip2 of several blocks and streams gives every row", async () => {
  const blocks = fixture("blocks.txt.bz2");
  const graph = await readPiped(Buffer.concat([blocks, BZIP2, blocks]));
  const edges = Array.from({ length: 1000 }, (_, i) => [i, (7 * i) % 1000] as const);
  expect(graph.sha256).toBe(graphFromEdges([...edges, [1, 2], [2, 3]]).sha256);
  expect(graph.edges + graph.source.loops + graph.source.repeats).toBe(62_002);
});

test.each<Case<[message: RegExp]>>([
  ["a cut bzip2 file", BZIP2.subarray(0, -3), /bzip2 archive that ends early/],
  ["a wrong bzip2 checksum", Buffer.from(BZIP2).fill(0, 10, 14), /damaged bzip2 archive \(incorrect checksum/],
  ["a cut zip archive", zip({ x: PATH }).subarray(0, -10), /zip archive that ends early/],
  [
    "a changed digit in a zip archive",
    latin1(zip({ x: PATH }, 0).toString("latin1").replace("2 3", "2 4")),
    /checksum/,
  ],
  ["a zip archive of two graphs", zip({ "a.txt": PATH, "b.txt": PATH }), /"a.txt", "b.txt".*--entry/],
  ["an entry that is not there", zip({ x: PATH }), /no single file named "y". It holds "x"/, { entry: "y" }],
  ["an entry of what is no archive", gzipSync(PATH), /--entry does not apply/, { entry: "y" }],
  ["an empty zip archive", zip({}), /empty archive/],
  ["a workbook", zip({ "xl/workbook.xml": "<workbook/>" }), /workbook.*CSV/],
  ["a fault within a zip archive", zip({ "x.clq": "p edge 1 1\ne 1 2\n" }), /download \(x.clq\), line 2/],
  ["a tar archive", gzipSync(`${"x".padEnd(257, "\0")}ustar\0`), /tar archive/],
  ["three layers", gzipSync(gzipSync(BZIP2)), /more than 2 times over/],
])("%s is refused with its cause", async (_, content, message, options) => {
  expect(await refusal(read(content, "download", options))).toMatch(message);
});

test.each([
  ["gzip", gzipSync(PATH)],
  ["bzip2", BZIP2],
  ["zip", zip({ x: PATH })],
])("a damaged %s archive is refused, or gives the graph it held", async (_, bytes) => {
  for (const copy of damagedCopies(bytes, 150)) {
    const graph = await expectGraphOrRefusal(read(copy));
    // With its magic number gone, what is left of a file may be a table.
    if (graph && copy.subarray(0, 10).equals(bytes.subarray(0, 10))) expect(edgesOf(graph)).toEqual(["1-2", "2-3"]);
  }
});

const BLANKS = Buffer.from(`${" ".repeat(9999)}\n`.repeat(1000));

test.each([
  ["gzip", () => Buffer.concat([gzipSync(PATH.repeat(200)), ...Array(1000).fill(gzipSync(BLANKS))])],
  ["bzip2", () => Buffer.concat([fixture("blocks.txt.bz2"), ...Array(1000).fill(fixture("spaces.txt.bz2"))])],
  ["zip", () => zip({ x: Buffer.alloc(34 * 2 ** 20) })],
])("%s that unpacks to far more than its size is refused", { timeout: 60_000 }, async (_, make) => {
  expect(await refusal(read(make()))).toMatch(/limit of 100 times its size/);
});
