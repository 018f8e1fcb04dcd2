import { chmodSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { graphFromEdges } from "../../../app/index.js";
import { coreSize } from "../../../core/graph/ordered.js";
import { temporaryFolder } from "../../support/cli.js";
import { range } from "../../support/graphs.js";
import { until } from "../../support/nats-server.js";
import { type Script, scriptedNode, TestRun, testServer } from "./support.js";

/** A small clique, and a path that fills two more blocks. */
const GRAPH = graphFromEdges([
  ...range(20).flatMap((u) => range(u).map((v) => [u, v] as const)),
  ...range(600_000).map((u) => [u + 20, u + 21] as const),
]);
const WHOLE_BYTES = 4 * (GRAPH.edges + 2 * GRAPH.vertices);

let folder: string;
beforeEach(() => {
  const machine = temporaryFolder();
  vi.stubEnv("TMPDIR", machine);
  folder = join(machine, `interdict-graphs-${process.getuid()}`);
});
afterEach(() => vi.unstubAllEnvs());

/** Each node holds its task, so that the next one goes to another. A report says whether the core came whole. */
function fetching(run: TestRun, level: number): Script {
  return async (task, link, stopped) => {
    const { inner, starts } = await link.graph(GRAPH.sha256, level);
    const end = run.graph.starts[coreSize(run.graph, level)];
    const isWhole =
      starts[coreSize(run.graph, level)] === end && run.graph.inner.every((v, at) => at >= end || v === inner[at]);
    link.report(Uint8Array.of(task.id, Number(isWhole)));
    await stopped;
  };
}

async function fetchOnNodes(url: string, run: TestRun, count: number, level: number) {
  const nodes = await Promise.all(range(count).map(() => scriptedNode(url, fetching(run, level))));
  const before = run.reports.length;
  for (const id of range(count)) run.submit(before + id);
  await until(() => run.reports.length === before + count);
  expect(run.reports.map(([, isWhole]) => isWhole)).not.toContain(0);
  return nodes;
}

test("the nodes of a machine fetch only the blocks that their level needs, each once, and leave no file", async () => {
  const { url } = await testServer();
  const run = await TestRun.open(url, GRAPH);
  const inner = await fetchOnNodes(url, run, 3, 10);
  expect(run.uploaded).toBeLessThan(WHOLE_BYTES / 2);
  const outer = await fetchOnNodes(url, run, 2, 1);
  expect(run.uploaded / WHOLE_BYTES).toBeCloseTo(1, 3);
  await Promise.all([...inner, ...outer].map(({ drain }) => drain()));
  expect(readdirSync(folder)).toEqual([]);
});

test("a damaged file is fetched again", async () => {
  const { url } = await testServer();
  const run = await TestRun.open(url, GRAPH);
  await fetchOnNodes(url, run, 1, 1);
  writeFileSync(join(folder, GRAPH.sha256, "1"), "torn");
  await fetchOnNodes(url, run, 1, 1);
  expect(run.uploaded).toBeGreaterThan(1.2 * WHOLE_BYTES);
});

test("a folder that others can write to is not used", async () => {
  const { url } = await testServer();
  const run = await TestRun.open(url, GRAPH);
  mkdirSync(folder);
  chmodSync(folder, 0o777);
  await fetchOnNodes(url, run, 2, 1);
  expect([readdirSync(folder), Math.round(run.uploaded / WHOLE_BYTES)]).toEqual([[], 2]);
});
