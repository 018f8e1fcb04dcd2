import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { grouped } from "../../../core/wording.js";
import { GraphBuilder } from "../../../io/builder.js";
import { LIMITS } from "../../../io/formats/limits.js";
import { INTERDICT } from "../../support/cli.js";
import { read, refusal } from "./support.js";

vi.setConfig({ testTimeout: 60_000 });
afterEach(() => vi.restoreAllMocks());

const long = (unit: string): string => unit.repeat(LIMITS.itemBytes / unit.length + 2 ** 17);

test.each<[what: string, make: () => string, message: RegExp]>([
  ["a line with no end", () => "a".repeat(LIMITS.lineBytes + 2 ** 21), /line 1.*limit of 67,108,864/],
  ["a row of a table", () => `from,to\n"a",b\n${long(",")}\n`, /line 3.*limit of 4,194,304/],
  ["a cell over many lines", () => `from,to\na,"${long("x\n")}",b\n`, /line 2.*never closes/],
  ["an XML comment", () => `<graphml><!--${long("x")}`, /limit of 4,194,304/],
  ["a JSON string", () => `{"a": "${long("x")}`, /limit of 4,194,304/],
  ["a JSON node", () => `{"nodes": [[${long('"abcdefghijklm",')}`, /limit of 4,194,304/],
  ["XML's nesting", () => `<graphml>${"<a>".repeat(300)}`, /limit of 256 levels/],
  ["JSON's nesting", () => "[".repeat(100_000), /limit of 256 levels/],
  ["GML's nesting", () => `graph [${" a [".repeat(300)}`, /limit of 256 levels/],
  ["Pajek's count of vertices", () => "*Vertices 99999999999\n", /limit of 200,000,000/],
  ["Pajek's isolated vertices", () => "*Vertices 150000000\n*Edges\n", /isolated vertices/],
  ["a header's count of edges", () => "p edge 5 99999999999\n", /limit of 4,000,000,000/],
])("%s is refused past its limit", async (_, make, message) => {
  expect(await refusal(read(make()))).toMatch(message);
});

test.each([
  ["DIMACS", "p edge 199999999 999999999\ne 1 2\n"],
  ["binary DIMACS", "27\np edge 199999999 999999999\n\0\x7f"],
  ["Matrix Market", "%%MatrixMarket matrix array real general\n199999999 199999999\n1\n"],
  ["KONECT", "% sym unweighted\n% 999999999 199999999 199999999\n1 2\n"],
  ["Pajek", '*Vertices 199999999\n199999999 "z"\n*Matrix\n1\n'],
])("a claim in a %s header allocates nothing", async (_, content) => {
  const before = process.memoryUsage().arrayBuffers;
  await refusal(read(content));
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 24);
});

test("a document on one line may be longer than a row", async () => {
  const links = Array.from({ length: 50_000 }, (_, i) => ({ source: i, target: i + 1, note: "x".repeat(80) }));
  expect((await read(JSON.stringify({ links }))).edges).toBe(50_000);
});

test("a graph too large for the process's memory is refused before it is built", () => {
  vi.spyOn(process, "constrainedMemory").mockReturnValue(200 * 2 ** 20);
  const builder = new GraphBuilder();
  expect(() => {
    for (let row = 0; row < 2 ** 24; row++) builder.addIds(1, 2);
  }).toThrow(/more than the 200 MiB of memory/);
});

test("the documentation states every limit", () => {
  const page = readFileSync(new URL("../../../docs/formats.md", import.meta.url), "utf8");
  const cells = page.slice(page.indexOf("## Limits")).split(/ *\| */);
  for (const [name, limit] of Object.entries(LIMITS)) {
    const spellings = [grouped(limit), `${limit / 2 ** 20} MiB`, `${limit / 2 ** 30} GiB`];
    expect(
      cells.some((cell) => spellings.includes(cell)),
      name,
    ).toBe(true);
  }
});

test.runIf(process.platform === "linux")("an endless input is refused under a resource limit of 1 GB", () => {
  const script = `ulimit -d 1000000; yes "1 2" | "$0" "$1" info -`;
  const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, INTERDICT], { encoding: "utf8" });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/standard input: .* 977 MiB of memory/)]);
});
