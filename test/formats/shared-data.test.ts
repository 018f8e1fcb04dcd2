import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { InputError } from "../../src/graph/errors.js";
import { readGraph } from "../../src/graph/formats/read.js";

const DATA = process.env.INTERDICT_DATA ?? fileURLToPath(new URL("../../../shared", import.meta.url));

test.for(["inputs", "graphs/formats", "graphs"])(
  "each file in %s has its expected size or is refused",
  { timeout: 60_000 },
  async (folder, { skip }) => {
    const table = join(DATA, folder, "expected.tsv");
    skip(!existsSync(table), `${table} is missing; set INTERDICT_DATA to run this test`);
    const rows = parse<Record<string, string>>(readFileSync(table), { delimiter: "\t", columns: true, quote: false });
    for (const [file, row] of new Map(rows.map((each) => [each.file, each]))) {
      const reading = readGraph(join(DATA, folder, file));
      if (row.outcome === "refuse") {
        await expect(reading, file).rejects.toThrow(InputError);
      } else {
        const { vertices, edges } = await reading;
        expect([vertices, edges], file).toEqual([Number(row.vertices), Number(row.edges)]);
      }
    }
  },
);
