// No Slurm runs here. The script does, on loopback, with a stand-in for srun that starts one task.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { temporaryFolder } from "../support/cli.js";
import { dimacsText, randomGraph } from "../support/graphs.js";
import { freePorts, until } from "../support/nats-server.js";
import { ROOT, serverProgram } from "./support.js";

const SRUN = `#!/bin/bash
echo "$*" >> "$(dirname "$0")/steps"
while [[ $1 == --* ]]; do shift; done
exec "$@"
`;

test("the Slurm script shares out its tasks, runs a campaign, and saves when it is warned", async ({ skip }) => {
  if (process.platform === "win32") skip("it needs bash");
  const folder = temporaryFolder();
  const read = (name: string) => readFileSync(join(folder, name), "utf8");
  writeFileSync(join(folder, "srun"), SRUN, { mode: 0o755 });
  writeFileSync(join(folder, "hard.clq"), dimacsText(randomGraph(200, 0.9, 1)));
  const graphs = [{ path: join(ROOT, "examples/harbour.csv"), budgets: 3 }, "hard.clq"];
  writeFileSync(join(folder, "my study.yaml"), JSON.stringify({ budgets: 20, graphs }));
  const env = {
    ...process.env,
    PATH: [folder, dirname(process.execPath), process.env.PATH].join(delimiter),
    SLURM_SUBMIT_DIR: ROOT,
    SLURM_NTASKS: "16",
    INTERDICT_HOST: "127.0.0.1",
    INTERDICT_PORT: `${await freePorts(1)}`,
    INTERDICT_NATS_SERVER: await serverProgram(skip),
  };
  const job = spawn("bash", [join(ROOT, "deploy/slurm.sbatch"), "my study.yaml"], { cwd: folder, env });
  const closed = once(job, "close");
  onTestFinished(async () => {
    job.kill("SIGTERM");
    await closed;
  });
  let log = "";
  job.stderr.on("data", (text) => {
    log += text;
  });
  await until(() => /\[2\/2\][^[]*disjoint cliques/.test(log), 100);
  job.kill("SIGUSR1");
  expect(await closed).toEqual([143, null]);
  expect(JSON.parse(read("my study.results.json")).rows.map(({ status }) => status)).toEqual([
    "optimal",
    "interrupted",
  ]);
  const steps = [...read("steps").matchAll(/--ntasks=(\d+).*interdict\.cjs (\w+)/g)];
  expect(steps.map(([, count, role]) => `${role} ${count}`).sort()).toEqual([
    "branch 11",
    "heuristic 1",
    "separator 2",
  ]);
});
