import { gzipSync } from "node:zlib";
import { Command } from "commander";
import { expect, test } from "vitest";
import { addReadFlags, addVertexFileFlags, readOptionsFrom } from "../../../app/cli/read-flags.js";
import { graphFromEdges } from "../../../io/builder.js";
import type { ReadOptions } from "../../../io/formats/read.js";
import * as files from "../../../io/formats/vertex-files.js";
import { latin1, read, refusal, saved } from "./support.js";

const GRAPH = graphFromEdges([], ["Inés Peña", "Inés", "Doe, J", "Tom Price", "#tag", "name", 1, 2, 3, 7]);
type Content = string | Buffer;

const readCosts = async (...args: Parameters<typeof files.readCosts>) => new Map(await files.readCosts(...args));
const readProtected = async (...args: Parameters<typeof files.readProtected>) => [
  ...(await files.readProtected(...args)),
];
const costs = (content: Content, options?: ReadOptions) => readCosts(saved(content, "costs.csv"), GRAPH, options);
const kept = (content: Content, options?: ReadOptions) => readProtected(saved(content, "keep.txt"), GRAPH, options);

test.each<[what: string, content: Content, options?: ReadOptions]>([
  ["commas", "Inés Peña,3\n7,2"],
  ["spaces", "Inés Peña  3\r\n7 2\r\n"],
  ["quotes and spaces", '"Inés Peña" 3\r"7" 2\r'],
  ["tabs, in UTF-16", Buffer.from("\ufeffLabel\tCost\nInés Peña\t3\n7\t2\n", "utf16le")],
  ["titles and empty rows, in Windows-1252", latin1("Plan 2031;;\n;;\nCOST;Note;Name \n3;a;Inés Peña\n;;\n2,0;;7\n")],
  ["a title and no header", "Removal costs 2031\n\nInés Peña,3\n7,2\n"],
  ["a title of plain words", "Was es kostet\nInés Peña 3\n7 2\n"],
  ["an unknown header", "wer;wieviel\nInés Peña;3\n7;2\n"],
  ["a header that names only the cost", "Price,who\n3,Inés Peña\n2,7\n"],
  ["a pandas series", ",0\nInés Peña,3.0\n7,2.0\n"],
  ["pandas row numbers", ",label,cost\n0,Inés Peña,3\n1,7,2\n"],
  ["an empty first column", ",Inés Peña,3\n,7,2\n"],
  ["columns between spaces", 'cost note label\n3 x "Inés Peña"\n2 y 7\n'],
  ["comments, a repeat and a total", "# as agreed, in May\nInés Peña,3\n7,2\n7,2\nTotal,7\n"],
  ["a note of two lines", 'id,cost,note\nInés Peña,3,"see\n1,9"\n7,2,\n'],
  ["decomposed accents", "Inés Peña,3\n7,2\n".normalize("NFD")],
  ["gzip", gzipSync("Inés Peña,3\n7,2\n")],
  ["columns chosen by name", "a,b,c\n1,3,Inés Peña\n1,2,7\n", { costsTable: { columns: "C,b" } }],
  ["columns chosen by position", "3,Inés Peña\n2,7\n", { costsTable: { columns: [2, 1] } }],
  ["a declared header of numbers", "1,2\nInés Peña,3\n7,2\n", { costsTable: { header: true } }],
  ["the graph's own columns and header set", "Inés Peña,3\n7,2\n", { columns: "2,3", header: true }],
])("costs with %s are read", async (_, content, options) => {
  expect(Object.fromEntries(await costs(content, options))).toEqual({ "Inés Peña": 3, 7: 2 });
});

test.each<[what: string, content: Content, message: RegExp]>([
  ["an unknown label", "7,2\n\n8,3\n", /costs.csv, line 3: the graph has no vertex "8"/],
  ["an unknown first label", "Tomm Price,2\n7,3\n", /line 1.*"Tomm Price".*--costs-header/],
  ["a lone unknown label", "nobody 2\n", /line 1.*"nobody"/],
  ["a label in another case", "7,2\ntom price,3\n", /line 2.*It has "Tom Price"/],
  ["a zero", "label,cost\n7,0\n", /line 2.*"0", which is not a positive whole number/],
  ["a negative cost", "7,-1\n", /line 1.*"-1"/],
  ["a fraction", "7;2,5\n", /line 1.*"2,5"/],
  ["a word for the first cost", "7,abc\n1,2\n", /line 1.*"abc"/],
  ["a missing cost", "7,2\n1\n", /line 2.*is missing/],
  ["a separator of thousands", "7;1.000\n", /line 1.*plain digits/],
  ["a cost split at its comma", "7,1,000\n", /line 1.*a label and a cost/],
  ["a cost past the limit", "7,99999999999999999999\n", /line 1.*limit of 1,000,000,000/],
  ["two costs for a vertex", "7,2\n1,1\n7,3\n", /line 3.*3 here but 2 on line 1/],
  ["two columns that may be the cost", "label,low,high\n7,2,3\n", /line 1.*--costs-columns/],
  ["two columns that name different vertices", "id,label,cost\n1,2,3\n", /line 1.*--costs-columns/],
])("costs with %s are refused", async (_, content, message) => {
  expect(await refusal(costs(content))).toMatch(message);
});

test.each<[what: string, content: Content, options?: ReadOptions]>([
  ["a label on each line", "Doe, J\r\n\r\n 7 \r\n#tag\r\n7"],
  ["quotes", '\ufeff"Doe, J"\n"7"\n"#tag"\n'],
  ["a header", "Label\nDoe, J\n7\n#tag\n"],
  ["a title", "Protected people\n\nDoe, J\n7\n,,\n#tag\n"],
  ["any title above a header", "Spring 2031;\n;\nID;\nDoe, J;\n7;\n#tag;\n"],
  ["comments", "# keep these\nDoe, J\n%old\n7\n#tag\n"],
  ["other columns", 'why,Vertex\n1,"Doe, J"\n2,7\n3,#tag\n'],
  ["a declared header", "wer\nDoe, J\n7\n#tag\n", { protectTable: { header: true } }],
  ["a chosen column", "1\tDoe, J\n2\t7\n3\t#tag\n", { protectTable: { columns: "2" } }],
])("protected vertices with %s are read", async (_, content, options) => {
  expect(await kept(content, options)).toEqual(["Doe, J", "7", "#tag"]);
});

test.each<[what: string, content: Content, message: RegExp]>([
  ["a mistyped first label", "Tomm Price\n7\n", /line 1.*"Tomm Price".*--protect-header/],
  ["a mistyped label below a header", "label\nInez\n7\n", /line 2.*"Inez"/],
  ["a mistyped hashtag", "7\n#tga\n", /line 2.*"#tga"/],
  ["a name that starts with another", "Inés Pena\n", /line 1.*"Inés Pena"/],
  ["several labels on a line", "1,2,3\n", /line 1: expected one label/],
  ["binary data", latin1("\x89PNG\0\0\0\rIHDR\0\0\x01"), /binary data/],
])("protected vertices with %s are refused", async (_, content, message) => {
  expect(await refusal(kept(content))).toMatch(message);
});

test("a vertex whose label is a usual header is a vertex", async () => {
  expect(await kept("name\n7\n")).toEqual(["name", "7"]);
  expect([...(await costs("name,2\n"))]).toEqual([["name", 2]]);
});

test("a file with no rows protects nothing and prices nothing", async () => {
  expect([await kept(""), await kept("label\n"), [...(await costs("label,cost\n"))]]).toEqual([[], [], []]);
});

test("a vertex may be given by its name, unless others share it, and an id comes first", async () => {
  const graph = await read('*Vertices 4\n1 "Al B"\n2 "Cy"\n3 "Cy"\n4 "1"\n*Edges\n1 2\n');
  const notes: string[] = [];
  const onNote = (note: string) => notes.push(note);
  expect(await readProtected(saved("Al B\n2\n1\n", "keep"), graph, { onNote })).toEqual(["1", "2"]);
  expect(notes.join()).toMatch(/"1" is one vertex's id and another's name/);
  expect(await refusal(readProtected(saved("Cy\n", "keep"), graph))).toMatch(/several vertices are named "Cy"/);
});

test("the flags reach the file that they are for", () => {
  const parse = (...words: string[]) => {
    const command = addVertexFileFlags(addReadFlags(new Command()));
    return readOptionsFrom(command.parse(words, { from: "user" }).opts());
  };
  expect(parse()).toEqual({
    costsTable: {},
    protectTable: {},
    nodesTable: {},
    policyTable: {},
    vertexWeightsTable: {},
  });
  expect(parse("--no-header", "--mutual", "--costs-header", "--protect-column", "2")).toEqual({
    header: false,
    mutual: true,
    costsTable: { header: true },
    protectTable: { columns: "2" },
    nodesTable: {},
    policyTable: {},
    vertexWeightsTable: {},
  });
});

test.each(["true,false,TRUE", "x,,x", "1,0,1.0", "WAHR,FALSCH,WAHR", "yes,no,y"])(
  "a column of marks says who is meant: %s",
  async (marks) => {
    const rows = ["Inés", "Tom Price", "name"].map((label, i) => `${label},${marks.split(",")[i]}\n`);
    expect(await kept(`label,Protected\n${rows.join("")}`)).toEqual(["Inés", "name"]);
  },
);

test("a mark that is neither yes nor no counts, with one warning", async () => {
  const warnings = [];
  const options = { onWarning: (text) => warnings.push(text) };
  expect(await kept("label,protected\nInés,informant\nTom Price,maybe\n", options)).toEqual(["Inés", "Tom Price"]);
  expect(warnings).toEqual([expect.stringContaining('"informant" in column 2 was taken for a yes')]);
});
