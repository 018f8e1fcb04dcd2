import { readFileSync, writeFileSync } from "node:fs";
import { crc32, gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { campaign, graphFromEdges, InputError, prepare, readGraph, solve, verify } from "../../app/index.js";
import * as peeling from "../../core/graph/peeling.js";
import { PreparedGraph } from "../../io/prepared/graph.js";
import { newPath } from "../core/certificate/files.js";
import { runCli, runJson, temporaryFile } from "../support/cli.js";
import { dimacsText, randomGraph, range } from "../support/graphs.js";
import { woven, zoned } from "../support/zones.js";

const NAMED = `*Vertices 4\n1 "Zoë"\n2 "=1+1"\n3\n4 "Zoë"\n*Edges\n1 2\n2 3\n1 3\n1 1\n`;

async function fileOf(graph): Promise<string> {
  const output = newPath("graph.bin");
  await prepare(graph, { output });
  return output;
}

const contentOf = ({ vertices, edges, sha256, offsets, neighbours, labels, names, source }) => ({
  ...{ vertices, edges, sha256, offsets, neighbours, notes: source.notes, loops: source.loops },
  ...{ labels: range(vertices).map((v) => labels.get(v)), names: range(vertices).map((v) => names?.get(v)) },
});

test.for([
  ["no vertices", () => graphFromEdges([])],
  [
    "numbers and text as labels",
    () =>
      graphFromEdges(
        [
          [7, "007"],
          ["é", 4294967295],
          [7, "é"],
        ],
        ["alone"],
      ),
  ],
  ["names and notes", () => readGraph(temporaryFile("named.net", NAMED))],
  ["zones", () => zoned(woven(3, 9, 0.7, 5, 1), 3, (u) => u % 3)],
] as const)("a graph with %s comes back from its file as it was", async ([, make]) => {
  const graph = await make();
  const loaded = await readGraph(await fileOf(graph));
  expect(contentOf(loaded)).toEqual(contentOf(graph));
  expect(loaded.ordering).toEqual((await prepare(graph)).ordering);
});

test("a change to any byte, a cut at any place, and anything after the end are refused", async () => {
  const bytes = readFileSync(await fileOf(zoned(await readGraph(temporaryFile("named.net", NAMED)), 2, (u) => u % 2)));
  const path = newPath("damaged.bin");
  const changed = (at: number) => bytes.map((byte, i) => (i === at ? byte ^ 0x10 : byte));
  const damaged = range(bytes.length - 16).flatMap((at) => [changed(16 + at), bytes.subarray(0, 16 + at)]);
  for (const content of [...damaged, Buffer.concat([bytes, Buffer.of(0)])]) {
    writeFileSync(path, content);
    await expect(readGraph(path)).rejects.toThrow(/is a prepared graph, but .* Run `interdict prepare`/);
  }
});

test("a later version is named as such", async () => {
  const bytes = readFileSync(await fileOf(randomGraph(5, 0.5, 1)));
  bytes.writeUInt32LE(2, 16);
  bytes.writeUInt32LE(crc32(bytes.subarray(16, 24)), 24);
  await expect(readGraph(temporaryFile("later.bin", bytes))).rejects.toThrow(/version 2, which needs a later release/);
});

test.for([{ mutual: true }, { columns: "1,2" }, { header: false }, { format: "csv" }])(
  "%o is refused for it",
  async (options) => {
    await expect(readGraph(await fileOf(randomGraph(5, 0.5, 1)), options)).rejects.toThrow(/does not apply/);
  },
);

test("verify refuses a file that states another graph's hash", async () => {
  const [real, other] = await Promise.all([1, 2].map((seed) => prepare(randomGraph(9, 0.5, seed))));
  const forged = await fileOf(new PreparedGraph(real, other.ordering));
  const result = await solve(forged, { budget: 1 });
  await expect(verify(forged, result)).rejects.toThrow(/does not have the hash/);
});

test("the commands take it as they take the original, also packed and from a pipe", async () => {
  const text = temporaryFile("dense.clq", dimacsText(randomGraph(40, 0.6, 1)));
  const [file, checkpoint, certificate] = ["dense.bin", "run.ckpt", "run.cert"].map((name) => newPath(name));
  const { graph } = await runJson(["prepare", text, "-o", file]);
  const { upperBound } = await runJson(["solve", text, "-k", "5", "--checkpoint", checkpoint]);
  const resumed = await runJson(["solve", file, "-k", "5", "--checkpoint", checkpoint, "--certificate", certificate]);
  expect(resumed).toMatchObject({ graph, upperBound, status: "optimal", stats: { resumed: true } });
  for (const each of [text, file]) expect(await runJson(["verify", each, certificate])).toMatchObject({ valid: true });
  expect(await runJson(["info", "-"], { input: gzipSync(readFileSync(file)) })).toMatchObject({
    graph,
    format: "prepared",
  });
  expect(await runCli(["prepare", text, "-o", text])).toMatchObject({ stderr: expect.stringMatching(/named twice/) });
});

test("an output that cannot be written is refused before the graph is read", async () => {
  const preparing = prepare("no-such-graph.txt", { output: `${newPath("none")}/graph.bin` });
  await expect(preparing).rejects.toThrow(InputError);
  await expect(preparing).rejects.toThrow(/its folder does not exist/);
});

test("a campaign reads and orders a graph once for all its budgets, and a prepared one never", async () => {
  const text = temporaryFile("dense.clq", dimacsText(randomGraph(20, 0.6, 1)));
  const file = await fileOf(text);
  const peel = vi.spyOn(peeling, "peel");
  const readings: number[] = [];
  const study = temporaryFile("study.yaml", JSON.stringify({ graphs: [text, file], budgets: [1, 2, 3] }));
  const { rows } = await campaign(study, {
    onActivity: ({ name, bytes }) => name === "reading" && readings.push(bytes),
  });
  expect(rows.map(({ status }) => status)).toEqual(range(6).map(() => "optimal"));
  expect([peel.mock.calls.length, readings.length]).toEqual([1, 2]);
});
