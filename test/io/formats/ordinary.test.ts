import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { graphFromEdges } from "../../../io/builder.js";
import type { ReadOptions } from "../../../io/formats/read.js";
import { edgesOf, read } from "./support.js";

const PAIRS = ["12", "13", "23", "34", "45"].map((pair) => [Number(pair[0]), Number(pair[1])] as const);
const NAMES = ["", "Inés Peña", "Šárka", "Œil d’or", "Tom", "Uma"];
const NAMED = PAIRS.map(([a, b]) => [NAMES[a], NAMES[b]] as const);

/** A line for each edge, with A and B replaced by its ends and I by its position. */
function rows(pattern: string, edges: readonly (readonly unknown[])[] = PAIRS): string {
  return edges.map(([A, B], I) => `${pattern.replace(/[ABI]/g, (key) => String({ A, B, I }[key]))}\n`).join("");
}

type Case = [what: string, content: string | Buffer, options?: ReadOptions];

test.each<Case>([
  ["stray spaces and empty lines", `\n${rows("  A \t B \n")}`],
  ["CR line ends", rows("A B").replaceAll("\n", "\r")],
  ["a DOS end-of-file mark", `${rows("A B\r")}\x1a`],
  ["comments everywhere", `# Nodes: 5 Edges: 5\n${rows("A B # seen\n#9 9")}`],
  ["a Latin-1 comment", Buffer.from(`% by Zoé\n${rows("A B")}`, "latin1")],
  ["NetworkX attributes", rows("A B {'w': 1, 'k': 'x y'}")],
  ["NetworkX attributes after commas", rows("A,B,{'w': 1, 'k': 2}").replace(/\{.*/, "{}")],
  ["totals below the weights", `source,target,weight\n${rows("A,B,1")}Total,,5\n`],
  ["a Cyrillic comment in a code page", Buffer.from(`% \xc8\xe2\xe0\xed, 2031\n${rows("A B")}`, "latin1")],
  ["a KONECT header", `% sym positive\n% 5 5 5\n${rows("A B 1").replace("\n", " 99\n")}`],
  ["decimal commas in the weights", rows("A B 0,5")],
  ["a title above bare numbers", `My little network\n${rows("A B")}`],
  ["an unknown header above numbers", `left,right\n${rows("A, B")}`],
  ["numbered columns", `when,id_1,id_2\n${rows("9,A,B")}`],
  ["columns in another order", `WEIGHT;Target ;source\n${rows("0,5;B;A")}`],
  ["row numbers and a row of totals", `id,source,target\n${rows("I,A,B")}Total,11,17\n`],
  ["a commented header", `# time,src,dst\n${rows("7,A,B")}`],
  ["quoted numbers", `"from","to"\n${rows('"A","B"')}`],
  ["a note of several lines", `source,target,note\n${rows('A,B,"x\n8,9,y"')}`],
  ["its header repeated", `source,target\n1,2\nsource,target\n${rows("A,B")}`],
  ["Excel's separator line", `sep=;\n${rows("A;B")}`],
  ["two layers of gzip", gzipSync(gzipSync(rows("A B")))],
  ["columns chosen by position", rows("I x A B"), { columns: "3,4" }],
  ["columns chosen by name", `p,q,r\n${rows("A,I,B")}`, { columns: ["R", "p"] }],
  ["a line of counts, skipped on request", `5 5\n${rows("A B")}`, { header: true }],
  ["DIMACS edges in both directions", `c x\np col 5 5\n${rows("e A B\ne B A")}`],
  ["a Matrix Market size but no banner", `5 5 5\n${rows("B A")}`],
  ["METIS lists but no telling name", "5 5\n2 3\n1 3\n1 2 4\n3 5\n4\n"],
  ["METIS weights", "5 5 11\n9 2 1 3 1\n9 1 1 3 1\n% c\n9 1 1 2 1 4 1\n9 3 1 5 1\n9 4 1\n"],
])("a numeric file with %s gives the clean graph", async (_, content, options) => {
  expect((await read(content, "graph.txt", options)).sha256).toBe(graphFromEdges(PAIRS).sha256);
});

const TABLE = `Source,Target\n${rows("A,B", NAMED)}`;
const IN_1252 = { Š: "\x8a", Œ: "\x8c", "’": "\x92" } as Record<string, string>;
const WESTERN = TABLE.replace(/[ŠŒ’]/g, (character) => IN_1252[character]);

test.each<Case>([
  ["no header", rows("A,B", NAMED)],
  ["a byte-order mark", `\ufeff${TABLE}`],
  ["UTF-16", Buffer.from(`\ufeff${TABLE.replaceAll(",", "\t")}`, "utf16le")],
  ["unmarked big-endian UTF-16", Buffer.from(TABLE, "utf16le").swap16(), { encoding: "utf-16be" }],
  ["Windows-1252", Buffer.from(WESTERN, "latin1")],
  ["a stated encoding", Buffer.from(WESTERN, "latin1"), { encoding: "cp1252" }],
  ["decomposed accents in one row", TABLE.replace("Šárka", "Šárka".normalize("NFD"))],
  ["a no-break space in one row", TABLE.replace(" ", "\u00a0")],
  ["titles and empty rows", `Club, 2nd term;;\n;;\nTo;From;n\n${rows("B;A;1\n;;", NAMED)}`],
  ["padded quotes", `from,to\n${rows(' "A" , "B" ', NAMED)}`],
  ["numbered columns", `Node 1,Node 2\n${rows("A,B", NAMED)}`],
  ["NetworkX attributes after tabs", rows("A\tB\t{'w': 1, 'k': 2}", NAMED)],
  ["a quote only in its last row", TABLE.replace("Uma", '"Uma"')],
  ["quotes and spaces", rows('"A" "B"', NAMED)],
  ["an unknown header over weights", `boss,clerk,weight\n${rows("A,B,2", NAMED)}`],
  ["an unknown header that is declared", `boss,clerk\n${rows("A,B", NAMED)}`, { header: true }],
])("a table of names with %s gives the clean graph", async (_, content, options) => {
  expect((await read(content, "graph.csv", options)).sha256).toBe(graphFromEdges(NAMED).sha256);
});

test("labels keep their digits, and hashtags are not comments", async () => {
  const ids = await read("7 007\n007 9007199254740993\n4294967295 2147483647\n");
  expect([0, 1, 2, 3, 4].map((v) => ids.labels.get(v)).join()).toBe("7,2147483647,4294967295,007,9007199254740993");
  expect((await read("#a,#b\n#b,#c\n")).edges).toBe(2);
});

test("loops and repeats are counted in the notes", async () => {
  const { source } = await read("1 2\n2 1\n3 3\n1 2\n");
  expect(source).toMatchObject({ format: "edgelist", loops: 1, repeats: 2 });
  expect(source.notes.join(" ")).toMatch(/1 loop.*2 repeated edges/);
});

test("a matrix that counts from 0 keeps those labels, with a note", async () => {
  const graph = await read("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 1\n");
  expect([...graph.labels.numbers]).toEqual([0, 1, 2]);
  expect(graph.source.notes.join()).toMatch(/count from 0/);
});

test("commas in NetworkX attributes do not make a list of names CSV", async () => {
  expect(edgesOf(await read("al bo {'w': 1, 'k': 2}\nbo cy {'w': 3, 'k': 2}\n"))).toEqual(["al-bo", "bo-cy"]);
});

test("a first row that only looks like numbered columns is an edge", async () => {
  expect((await read("node1,node2\nnode2,node3\n")).edges).toBe(2);
});

test.each([
  ["Al,Bo\nBo,Cy\nCy,al\n", /"Al" and "al" look alike but are different vertices\./],
  ["7 1\n007 1\n01 7\n", /"7" and "007" look alike.*1 more pair/],
])("labels that differ by a slip stay apart, with a note", async (content, note) => {
  const graph = await read(content);
  expect([graph.vertices, graph.source.notes.join(" ")]).toEqual([4, expect.stringMatching(note)]);
});

test("a format may be named as people know it", async () => {
  expect((await read("2 2 1\n1 2\n", "graph", { format: "Matrix-Market" })).source.format).toBe("mtx");
});
