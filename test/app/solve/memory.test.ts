import { expect, test } from "vitest";
import { campaign, solve } from "../../../app/index.js";
import { newPath } from "../../core/certificate/files.js";
import { runCli, runJson, temporaryFile } from "../../support/cli.js";
import { startCluster } from "../../support/cluster.js";
import { dimacsText, randomGraph, range } from "../../support/graphs.js";

/** It stays open for far longer than a test. */
const HARD = randomGraph(200, 0.9, 1);
const hardFile = () => temporaryFile("hard.clq", dimacsText(HARD));

test("near its limit a run prints its result, saves its checkpoint and certificate, and names the cause", async () => {
  const [checkpoint, certificate] = [newPath("run.ckpt"), newPath()];
  const file = hardFile();
  const args = ["solve", file, "-k", "40", "--checkpoint", checkpoint];
  const before = await runJson([...args, "--time-limit", "2"]);
  const { code, stdout, stderr } = await runCli([...args, "--memory", "20", "--certificate", certificate, "--json"]);
  const result = JSON.parse(stdout);
  expect([code, result.status]).toEqual([1, "interrupted"]);
  expect(stderr).toContain(`interdict: ${result.outOfMemory}\n`);
  expect(result.outOfMemory).toMatch(/^Memory ran out: the process uses \d+ MiB of the 20 MiB that --memory allows\.$/);
  expect(result.lowerBound).toBeGreaterThanOrEqual(before.lowerBound);
  expect(await runJson(["verify", file, certificate])).toMatchObject({ valid: true });
  expect(await runJson([...args, "--time-limit", "0"])).toMatchObject({ lowerBound: result.lowerBound });
});

test("a node that runs out of memory ends the run likewise, and stays alive", async () => {
  const cluster = await startCluster([]);
  try {
    const [node] = await cluster.add(["separator"], { args: ["--memory", "20"] });
    const result = await solve(HARD, { budget: 40, nats: cluster.url });
    expect(result).toMatchObject({
      status: "interrupted",
      outOfMemory: expect.stringMatching(/^On .*: Memory ran out/),
    });
    expect(node.child.exitCode).toBeNull();
  } finally {
    await cluster.stop();
  }
});

test("a campaign's row that runs out of memory fails with the cause, and the next row is tried", async () => {
  const study = temporaryFile("study.yaml", JSON.stringify({ graphs: [hardFile()], budgets: [39, 40] }));
  const { status, rows } = await campaign(study, { memory: 20 });
  expect(status).toBe("finished");
  expect(rows).toMatchObject(
    range(2).map(() => ({ status: "failed", error: expect.stringMatching(/Memory ran out/) })),
  );
});
