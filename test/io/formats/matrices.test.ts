import { expect, test } from "vitest";
import type { ReadOptions } from "../../../io/formats/read.js";
import { edgesOf, read, refusal } from "./support.js";

const MATRIX = ",a,b,c,d\na,0,1,1,0\nb,1,0,0,0\nc,1,0,0,0\nd,0,0,0,0\n";

test.each<[what: string, content: string, options?: ReadOptions]>([
  ["an empty corner", MATRIX],
  ["a named corner, a title and semicolons", `Who knows whom;;\n;;\nName${MATRIX.replaceAll(",", ";")}`],
  ["no corner, as R writes it", MATRIX.slice(1).replaceAll(",", " ").replace(/[a-d]/g, '"$&"')],
  ["rows in another order", ",a,b,c,d\nd,0,0,0,0\nb,1,0,0,0\nc,1,0,0,0\na,0,1,1,0\n"],
  ["column names in another case", MATRIX.replace(/.*/, (top) => top.toUpperCase())],
  ["blanks, marks and weights", ";a;b;c;d\na;-;x;0,5;\nb;;NA;;0.0\nc;;;;FALSE\nd;;;;\n"],
  ["a lower triangle", ",a,b,c,d\na\nb,1\nc,1,0\nd,0,0,0\n"],
  ["labels only across the top", "a,b,c,d\n0,1,1,0\n1,0,0,0\n1,0,0,0\n0,0,0,0\n"],
  ["a row of totals", `${MATRIX}Total,2,1,1,0\n`],
  ["its format stated", MATRIX, { format: "matrix" }],
])("a matrix with %s gives the clean graph", async (_, content, options) => {
  const graph = await read(content, "graph.csv", options);
  expect([edgesOf(graph), graph.vertices, graph.source.format]).toEqual([["a-b", "a-c"], 4, "matrix"]);
});

test.each<[what: string, content: string, options?: ReadOptions]>([
  ["numbers for labels", ",1,2,3\n1,0.0,1.0,1.0\n2,1.0,0.0,0.0\n3,1.0,0.0,0.0\n"],
  ["R's names for numbers", '"","X1","X2","X3"\n"1",0,1,1\n"2",1,0,0\n"3",1,0,0\n'],
  ["no labels", "0 1 1\n1 0 0\n1 0 0\n", { format: "matrix" }],
  ["a comma after each row", "0,1,1,\n1,0,0,\n1,0,0,\n", { format: "matrix" }],
  ["numbers across the top", "3,2,1\n0,0,1\n0,0,1\n1,1,0\n", { format: "matrix", header: true }],
  ["Matrix Market's dense form", "%%MatrixMarket matrix array real general\n3 3\n0\n2\n0\n0\n0\n0\n1e0\n0\n0\n"],
  ["its symmetric dense form", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n1\n0\n0\n0\n"],
])("a matrix with %s is read with numbers for labels", async (_, content, options) => {
  expect(edgesOf(await read(content, "graph.txt", options))).toEqual(["1-2", "1-3"]);
});

test.each<[what: string, content: string, message: RegExp]>([
  ["a row missing", MATRIX.replace("d,0,0,0,0\n", ""), /4 columns but 3 rows/],
  ["a cut last row", MATRIX.slice(0, -5), /line 5.*cut short/],
  ["a row of another vertex", MATRIX.replace("\nd", "\nz"), /line 5: no column is named "z"/],
  ["a row twice", MATRIX.replace("\nd", "\nc"), /line 5: a second row is named "c"/],
  ["a word for an entry", MATRIX.replace("b,1", "b,some"), /line 3: expected a number under "a"/],
  ["sums on both sides", MATRIX.replaceAll("d", "Total"), /"Total", looks like sums/],
  ["different things on its sides", ",x,y,z\na,0,1,1\nb,1,0,0\nc,1,0,0\n", /--columns/],
  ["no labels, and a comma after each row", "0,1,1,\n1,0,0,\n1,0,0,\n", /--format matrix/],
  ["no labels, and a missing value", `${"0,1,".repeat(6)}NA\n`.repeat(13), /--format matrix/],
  ["a dense form that is cut", "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n", /column 2 of 2/],
])("a matrix with %s is refused", async (_, content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});

test("a short list of edges from pandas is not taken for a matrix", async () => {
  expect(edgesOf(await read(",0,1\n0,0,1\n1,1,2\n2,0,2\n"))).toEqual(["0-1", "0-2", "1-2"]);
  expect(edgesOf(await read(",source,target\n0,0,1\n1,1,2\n"))).toEqual(["0-1", "1-2"]);
});
