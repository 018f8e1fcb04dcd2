import { expect, test } from "vitest";
import { runCli, startCli, temporaryFile } from "../../support/cli.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { fill, smallDisk } from "../../support/small-disk.js";
import { testServer } from "./support.js";

test("when the server's disk fills, runs end with their results and the remedy, and status gives it too", async ({
  skip,
}) => {
  const folder = smallDisk(8, skip);
  const server = await testServer({ jetStream: `store_dir: "${folder}"\nmax_file_store: 1GB` });
  // Without a separator the runs wait, and so take no processor time.
  const solve = [
    "solve",
    temporaryFile("graph.clq", dimacsText(randomGraph(20, 0.5, 1))),
    "-k",
    "3",
    "--nats",
    server.url,
    "--json",
  ];
  const runs = [startCli([...solve, "--run", "named"]), startCli(solve)];
  await Promise.all(runs.map((run) => run.waitFor(/No separator/).then(() => run.waitFor(/degeneracy/))));
  const free = fill(folder);
  const remedy = /interdict: .*(disk is probably full.*restart the server|no room left\. Free its disk)/;
  expect(await runCli(["status", "--nats", server.url])).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(remedy),
  });
  for (const { code, stdout, stderr } of await Promise.all(runs.map(({ finished }) => finished))) {
    expect([code, JSON.parse(stdout).status, stderr]).toEqual([3, "interrupted", expect.stringMatching(remedy)]);
  }

  free();
  await server.kill();
  await server.start();
  expect((await runCli(["status", "--nats", server.url])).code).toBe(0);
  expect(JSON.parse((await runCli([...solve, "--run", "named", "--workers", "1"])).stdout)).toMatchObject({
    status: "optimal",
    stats: { resumed: true },
  });
});
