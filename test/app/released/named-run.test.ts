import { readFileSync } from "node:fs";
import { headers } from "nats";
import { expect, onTestFinished, test } from "vitest";
import { expectCertified, fixture, newPath } from "../../core/certificate/files.js";
import { observe, testServer } from "../../runtime/nats/support.js";
import { runCli, runJson } from "../../support/cli.js";
import { startNodeProcess } from "../../support/cluster.js";
import { MIXED, released } from "./runs.js";

/** A server that holds what the release left on its own. */
async function restoredServer() {
  const { url } = await testServer();
  const { client, manager, messagesIn } = await observe(url);
  for (const { config, messages } of JSON.parse(readFileSync(released("jetstream.json"), "utf8"))) {
    await manager.streams.add(config);
    for (const { subject, data, headers: fields } of messages) {
      const options = { headers: headers() };
      for (const [name, value] of Object.entries<string>(fields)) options.headers.set(name, value);
      await client.jetstream().publish(subject, Buffer.from(data, "base64"), options);
    }
  }
  return { url, messagesIn };
}

test("a named run that the release left in mid-tree is shown, resumed to a certified optimum, and forgotten", async () => {
  const { url, messagesIn } = await restoredServer();
  const status = () => runJson(["status", "--nats", url, "--run", "monday"]);
  const bounds = { budget: 21, lowerBound: 3, upperBound: 4 };
  const before = await status();
  expect(before).toMatchObject({
    runs: [{ name: "monday", state: "time-limit", graph: "mixed.csv", ...bounds }],
    result: { status: "time-limit", ...bounds, stats: { treeNodes: 10 } },
  });

  // With no thread of its own, the coordinator has every search done by a node, which needs a stored graph.
  const nodes = await Promise.all([startNodeProcess("separator", url), startNodeProcess("heuristic", url)]);
  onTestFinished(async () => void (await Promise.all(nodes.map((node) => node.kill()))));
  const certificate = newPath();
  const solve = ["solve", fixture("mixed.csv"), "-k", "21", "--method", "paper", "--certificate", certificate];
  const result = await runJson([...solve, "--nats", url, "--run", "monday"]);
  expect(result).toMatchObject({ status: "optimal", upperBound: 4, stats: { resumed: true } });
  const { history } = before.result.stats;
  expect(result.stats.history.slice(0, history.length)).toEqual(history);
  expect(result.stats.workers.map(({ role }) => role)).toContain("separator");
  await expectCertified(MIXED, certificate, result);
  expect(await status()).toMatchObject({ runs: [{ state: "optimal" }], result });

  expect((await runCli(["forget", "monday", "--nats", url])).code).toBe(0);
  const streams = ["KV_interdict-runs", "OBJ_interdict-checkpoints", "OBJ_interdict-segments"];
  expect(await Promise.all(streams.map(messagesIn))).toEqual([0, 0, 0]);
});
