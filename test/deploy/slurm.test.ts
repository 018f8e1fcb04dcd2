// No Slurm runs here. The script does, on loopback, with stand-ins for srun and scancel.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { temporaryFolder } from "../support/cli.js";
import { dimacsText, randomGraph } from "../support/graphs.js";
import { freePorts, until } from "../support/nats-server.js";
import { ROOT, serverProgram } from "./support.js";

/** It starts one task. Like the real one, it kills the task when it is itself told to end. */
const SRUN = `#!/bin/bash
echo "$*" >> steps
while [[ $1 == --* ]]; do shift; done
"$@" &
echo $! >> tasks
trap 'kill -KILL $!' TERM
wait $!
echo $? >> endings
`;
const SCANCEL = `#!/bin/bash
[[ $* == "--signal=INT 7" ]] && kill -INT $(cat tasks)
`;

test("the Slurm script shares out its tasks, runs a campaign, and saves when it is warned", async ({ skip }) => {
  if (process.platform === "win32") skip("it needs bash");
  const folder = temporaryFolder();
  const read = (name: string) => readFileSync(join(folder, name), "utf8");
  writeFileSync(join(folder, "srun"), SRUN, { mode: 0o755 });
  writeFileSync(join(folder, "scancel"), SCANCEL, { mode: 0o755 });
  writeFileSync(join(folder, "hard.clq"), dimacsText(randomGraph(200, 0.9, 1)));
  const graphs = [{ path: join(ROOT, "examples/harbour.csv"), budgets: 3 }, "hard.clq"];
  writeFileSync(join(folder, "my study.yaml"), JSON.stringify({ budgets: 20, graphs }));
  const env = {
    ...process.env,
    PATH: [folder, dirname(process.execPath), process.env.PATH].join(delimiter),
    SLURM_SUBMIT_DIR: ROOT,
    SLURM_JOB_ID: "7",
    SLURM_NTASKS: "16",
    SLURM_JOB_NUM_NODES: "4",
    INTERDICT_HOST: "127.0.0.1",
    INTERDICT_PORT: `${await freePorts(1)}`,
    INTERDICT_NATS_SERVER: await serverProgram(skip),
  };
  // With idle nodes the rows could overlap, and their lines would come in any order.
  const args = [join(ROOT, "deploy/slurm.sbatch"), "my study.yaml", "--rows-at-once", "1"];
  const job = spawn("bash", args, { cwd: folder, env });
  const closed = once(job, "close");
  onTestFinished(async () => {
    job.kill("SIGUSR1");
    await closed;
  });
  let log = "";
  job.stderr.on("data", (text) => {
    log += text;
  });
  await until(() => /\[1\/2\].*: optimal/.test(log) && /\[2\/2\][^[]*disjoint cliques/.test(log), 100);
  // Slurm sends SIGTERM to the campaign as well, which a second one would end unsaved.
  job.kill("SIGTERM");
  await sleep(1000);
  expect(JSON.parse(read("my study.results.json")).status).toBe("running");
  job.kill("SIGUSR1");
  expect(await closed).toEqual([143, null]);
  expect(JSON.parse(read("my study.results.json")).rows.map(({ status }) => status)).toEqual([
    "optimal",
    "interrupted",
  ]);
  expect(read("endings")).toMatch(/^((0|130)\n){3}$/);
  const steps = [...read("steps").matchAll(/--nodes=(\S+) --ntasks=(\d+).*interdict\.cjs (\w+)/g)];
  expect(steps.map(([, machines, count, role]) => `${role} ${count} on ${machines}`).sort()).toEqual([
    "branch 11 on 1-4",
    "heuristic 1 on 1-1",
    "separator 2 on 1-2",
  ]);
});
