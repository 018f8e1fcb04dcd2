import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { type ReadOptions, readGraph } from "../../../io/formats/read.js";
import { latin1, read, refusal } from "./support.js";

const BANNER = "%%MatrixMarket matrix coordinate pattern general\n";

test.each<[what: string, content: string | Buffer, message: RegExp, options?: ReadOptions]>([
  ["an empty file", "\n", /is empty/],
  ["a header alone", "source,target\n", /no edges/],
  ["a cut gzip file", gzipSync("1 2\n2 3\n").subarray(0, 20), /ends early/],
  ["a zip archive", latin1("PK\x03\x04rest"), /zip archive/],
  ["binary data", latin1("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\xff\xfe\xfd\xfc"), /binary data/],
  ["a web page", "<!DOCTYPE html>\n<p>Not found</p>", /web page/],
  ["a bare matrix", "0 2 1\n2 0 0\n1 0 0\n", /adjacency matrix.*--format matrix/],
  ["a cut DIMACS file", "p edge 4 3\ne 1 2\n", /3 edges.*ends after 1/],
  ["a DIMACS vertex out of range", "p edge 2 1\r\ne 1 3\r\n", /line 2: vertex 3/],
  ["an absurd size", "p edge 99999999999 0\n", /limit of 200,000,000/],
  ["a size that no edges back", "p edge 150000000 1\ne 1 2\n", /isolated vertices/],
  ["a rectangular matrix", `${BANNER}2 3 1\n1 2\n`, /line 2.*not square/],
  ["a matrix with both 0 and n", `${BANNER}3 3 2\n0 1\n1 3\n`, /line 4.*both appear/],
  ["a cut matrix", `${BANNER}3 3 2\n1 2\n`, /cut short/],
  ["one-sided METIS lists", "3 2\n2\n1 3\n1\n", /only one of its ends/, { format: "metis" }],
  ["a bipartite KONECT file", "% bip unweighted\n1 1\n", /bipartite/],
  ["a cut KONECT file", "% sym unweighted\n% 3 3 3\n1 2\n", /cut short/],
  ["a first line that may be counts", "3 3\n1 2\n2 3\n1 3\n", /line 1.*--header/],
  ["a first row that may be a header", "boss,clerk\nAl,Bea\nBea,Col\n", /line 1.*--header/],
  ["a header below edges", "1,2\nsource,target\n2,3\n", /line 2.*--header/],
  ["three columns of names", "a,likes,b\nb,likes,c\n", /line 1.*--columns/],
  ["unnamed row numbers", "0,5,6\n1,5,7\n2,6,7\n3,7,8\n4,8,9\n", /--columns/],
  ["lists of neighbours", "0 1 2 3\n1 2\n2 3\n", /line 2.*--format adjlist/],
  ["an unquoted comma", "source,target\nAl,Bea\nDoe, J,Al\n", /line 3.*quotes/],
  ["an unclosed quote", 'source,target\nAl,Bea\n"Col,Al\nAl,Di\n', /line 3.*never closes/],
  ["pairs in brackets", "(0, 1)\n(0, 2)\n(1, 2)\n", /line 1.*pair in brackets/],
  ["row numbers and one end", ",source\n0,5\n1,6\n", /line 1.*--columns/],
  ["a label that is not Unicode", '[["\\ud800", "a"]]', /graph.txt: the label .* is not valid Unicode/],
  ["a lone vertex", "1 2\n2 3\n4\n", /line 3: expected two vertices/],
  ["a word among numbers", "1 2\n2 3\n3 x\n", /line 3: "x".*--columns 1,2/],
  ["a spreadsheet error", "1,2\n#N/A,3\n2,3\n", /line 2.*missing value/],
  ["a rounded id", "from,to\n1.23457E+18,1.23458E+18\n", /rounded/],
  ["whole numbers spelt two ways", "from,to\n1,2.0\n2,3.0\n", /line 2: "2.0"/],
  [
    "UTF-8 that later turns to Windows-1252",
    latin1(`from,to\nZo\xc3\xa9,Al\n${"Al,Bea\n".repeat(20_000)}Zo\xe9,Bea\n`),
    /not valid utf-8.*--encoding/,
  ],
  ["UTF-32", latin1("\xff\xfe\0\0a\0\0\0"), /UTF-32.*Save it as UTF-8/],
  ["a control character, shown escaped", "from,to\nAl,\x1b[2JBea\n", /line 2.*\\u\{1b\}\[2J/],
  ["a column that is not there", "a,b\n1,2\n", /line 1: --columns asks for "c"/, { columns: "a,c" }],
  ["an unknown format", "1 2\n", /Choose from edgelist/, { format: "dot" }],
  ["an unknown encoding", "1 2\n", /--encoding "klingon"/, { encoding: "klingon" }],
])("%s is refused with its cause", async (_, content, message, options) => {
  expect(await refusal(read(content, "graph.txt", options))).toMatch(message);
});

test("the flag that a refusal names settles it", async () => {
  expect((await read("boss,clerk\nAl,Bea\nBea,Col\n", "a.csv", { header: false })).edges).toBe(3);
  expect((await read("1 2\n2 3\n3 x\n", "a.txt", { columns: "1,2" })).edges).toBe(3);
  expect((await read("1 2\n2 3\n1 3\n", "a.graph", { format: "edgelist" })).edges).toBe(3);
});

test("a missing file is named", async () => {
  await expect(readGraph("no-such-file.txt")).rejects.toThrow("no-such-file.txt does not exist.");
});

test("an abort rejects with its reason", async () => {
  const controller = new AbortController();
  const reading = read(gzipSync("1 2\n"), "a.gz", { signal: controller.signal });
  controller.abort(new Error("stopped"));
  await expect(reading).rejects.toThrow("stopped");
});
