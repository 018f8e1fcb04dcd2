import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import Graphology from "graphology";
import gexf from "graphology-gexf";
import graphml from "graphology-graphml";
import { expect, test } from "vitest";
import { curve, explain, readGraph, solve } from "../../app/index.js";
import { newPath } from "../core/certificate/files.js";
import { runCli, temporaryFile } from "../support/cli.js";

const RISKY = ["007", "=1+1", "12345678901234567890", "+44 20", "@cmd", "-2", "1e5", "2020-01-31"];
const LABELS = [...RISKY, "Zoë", 'a "b", <c> & d', "42"];
const EDGES = LABELS.flatMap((u, i) => LABELS.slice(0, i).map((v) => [u, v] as const));

const rowsOf = (path: string) => parse<Record<string, string>>(readFileSync(path), { bom: true, columns: true });

test("a CSV export marks what a spreadsheet would change as text, and says who is removed", async () => {
  const path = newPath("out.csv");
  const { policy } = await solve(EDGES, { budget: 3, protect: ["42"], export: path, workers: 1 });
  const rows = rowsOf(path);
  expect(rows.map(({ label }) => label).sort()).toEqual(
    LABELS.map((label) => (RISKY.includes(label) ? `'${label}` : label)).sort(),
  );
  expect(rows.filter(({ removed }) => removed === "true").map(({ label }) => label.replace(/^'/, ""))).toEqual(policy);
  expect(rows.find(({ label }) => label === "42")).toMatchObject({ removed: "false", protected: "true", degree: "10" });
});

test.each([
  ["graphml", graphml],
  ["gexf", gexf],
])("another library and our own reader get the same graph back from %s", async (ending, library) => {
  const path = newPath(`out.${ending}`);
  const result = await solve(EDGES, { budget: 3, export: path, workers: 1 });
  const graph = library.parse(Graphology, readFileSync(path, "utf8"));
  expect([graph.nodes().sort(), graph.size]).toEqual([LABELS.toSorted(), EDGES.length]);
  expect(graph.filterNodes((_, { removed }) => removed === true)).toEqual(result.policy);
  expect((await readGraph(path)).sha256).toBe(result.graph.sha256);
});

test("an export has the columns of the table of nodes, of an explanation, and of each budget of a curve", async () => {
  const bowtie = temporaryFile("g.csv", "from,to\na,b\na,c\nb,c\na,d\na,e\nd,e\n");
  const nodes = temporaryFile("n.csv", "id,name,removed\na,Ann,=cmd()\n");
  const options = { nodes, export: newPath("out.csv"), workers: 1 };
  await explain(bowtie, { ...options, budget: 1 });
  expect(rowsOf(options.export)[0]).toMatchObject({
    name: "Ann",
    removed: "true",
    essential: "true",
    "nodes.removed": "'=cmd()",
  });
  await curve(bowtie, { ...options, budgets: [0, 1] });
  expect(rowsOf(options.export)[0]).toMatchObject({ removedAt0: "false", removedAt1: "true" });
});

test("the command says what it wrote, and refuses an ending that names another format", async () => {
  const run = (...flags: string[]) =>
    runCli(["solve", "-", "-k", "1", "--repeatable", ...flags], { input: "1 2\n2 3\n1 3\n" });
  const path = newPath("out.gexf");
  expect(await run("--report", path)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/writes HTML.*use --export/),
  });
  expect(await run("--export", newPath("out.xlsx"))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(".csv, .graphml or .gexf"),
  });
  const { stdout, stderr } = await run("--export", path);
  expect(stdout + stderr).toContain(`Wrote the export to ${path}.`);
});
