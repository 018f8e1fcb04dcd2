import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test, vi } from "vitest";
import { readGraph, solve } from "../../../app/index.js";
import { runCli } from "../../support/cli.js";
import { dataFile } from "../../support/data.js";
import { refusal } from "./support.js";

vi.setConfig({ testTimeout: 180_000 });

/** What the message must say, for each sample that is to be refused. */
const CAUSES: Record<string, RegExp> = {
  "cut-short.clq": /19 edges.*12/,
  "cut-short.txt.gz": /archive that ends early/,
  "vertex-out-of-range.clq": /line \d+: vertex 10/,
  "rectangular.mtx": /not square/,
  "out.two-mode": /bipartite/,
  "error-page.mtx": /web page/,
  "absurd-size.clq": /limit of 200,000,000/,
  "empty.txt": /is empty/,
};

/** A row for each file that a folder's table lists, by the file's path. */
function expectedIn(folder: string, skip: (reason: string) => void): Map<string, Record<string, string>> {
  const table = dataFile(`${folder}/expected.tsv`, skip);
  const rows = parse<Record<string, string>>(readFileSync(table), { delimiter: "\t", columns: true, quote: false });
  return new Map(rows.map((row) => [join(dirname(table), row.file), row]));
}

test.for(["inputs", "graphs/formats"])("each sample in %s has its optimum or its refusal", async (folder, { skip }) => {
  for (const [path, row] of expectedIn(folder, skip)) {
    if (row.outcome === "refuse") {
      expect(await refusal(readGraph(path))).toMatch(CAUSES[row.file]);
      continue;
    }
    const result = await solve(await readGraph(path), { budget: Number(row.budget), workers: 1 });
    const found = [
      result.graph.vertices,
      result.graph.edges,
      result.cliqueNumber,
      result.lowerBound,
      result.upperBound,
    ];
    expect(found, row.file).toEqual([row.vertices, row.edges, row.cliqueNumber, row.optimum, row.optimum].map(Number));
  }
});

test("each benchmark graph has its expected size", async ({ skip }) => {
  for (const [path, row] of expectedIn("graphs", skip)) {
    const { vertices, edges } = await readGraph(path);
    expect([vertices, edges], row.file).toEqual([Number(row.vertices), Number(row.edges)]);
  }
});

test("no reported file is misread in silence", async ({ skip }) => {
  for (const [path, row] of expectedIn("inputs/reported", skip)) {
    const args = [...row.command.replace("{}", row.file).split(" "), "--json", "--workers", "1"];
    const { code, stdout } = await runCli(args, { cwd: dirname(path) });
    if (code !== 0) {
      expect([code, row.outcome], row.file).toEqual([2, expect.stringMatching(/either|warn|refuse/)]);
      continue;
    }
    const { graph, cliqueNumber, warnings } = JSON.parse(stdout);
    if (row.outcome === "warn") expect(warnings, row.file).not.toEqual([]);
    else
      expect([graph.vertices, graph.edges, cliqueNumber].map(String), row.file).toEqual([
        row.vertices,
        row.edges,
        row.cliqueNumber,
      ]);
  }
});
