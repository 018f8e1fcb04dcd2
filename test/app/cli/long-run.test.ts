import { expect, test } from "vitest";
import { testServer } from "../../runtime/nats/support.js";
import { runCli, runJson, startCli, temporaryFile } from "../../support/cli.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { freePorts, until } from "../../support/nats-server.js";

test("a long run shows its pace and how much of its tree is done, in its lines, in status and in the metrics", async () => {
  const [{ url }, [port]] = await Promise.all([testServer(), freePorts(1)]);
  const path = temporaryFile(`${"long ".repeat(20)}.clq`, dimacsText(randomGraph(200, 0.8, 1)));
  const name = "a name that is far too long for its column ".repeat(4);
  const running = startCli([
    "solve",
    path,
    "-k",
    "60",
    "--nats",
    url,
    "--workers",
    "1",
    "--metrics",
    `${port}`,
    "--run",
    name,
  ]);
  const pace = /[\d.,]+ nodes\/s, (about|under) [\d.]+% of the tree done/;
  await running.waitFor(pace);
  await until(async () => (await runJson(["status", "--nats", url])).runs[0].nodesPerSecond > 0);
  const { stdout } = await runCli(["status", "--nats", url]);
  expect(stdout).toMatch(pace);
  expect(stdout.split("\n").filter(({ length }) => length > 80)).toEqual([]);
  const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  for (const metric of ["tree_nodes_per_second", "tree_done_ratio", "proof_bytes"]) {
    expect(metrics).toMatch(new RegExp(`^interdict_${metric}\\{.*\\} \\d`, "m"));
  }
});
