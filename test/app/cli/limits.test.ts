// Batch systems' limits and full disks.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { InputError, readGraph, solve, UnwrittenOutput } from "../../../app/index.js";
import { INTERDICT, runCli, runJson, startCli, startNode, temporaryFile, temporaryFolder } from "../../support/cli.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { until } from "../../support/nats-server.js";
import { fill, smallDisk } from "../../support/small-disk.js";
import { expectSound } from "../solve/support.js";

const HARD = randomGraph(200, 0.8, 1);
const hardSolve = () => ["solve", temporaryFile("hard.clq", dimacsText(HARD)), "-k", "60", "--workers", "1", "--json"];
const EASY = ["solve", "examples/harbour.csv", "-k", "4", "--json", "--quiet"];
const onLinux = describe.runIf(process.platform === "linux");

onLinux("standard output that cannot take everything", () => {
  test.for(["ulimit -f 1; exec >$OUT", "exec >/dev/full"])(
    "(%s) is an error, and the answer goes to standard error",
    async (shell) => {
      const env = { OUT: join(temporaryFolder(), "out") };
      const { code, stderr } = await runCli(["curve", "examples/harbour.csv", "--json", "--quiet"], { shell, env });
      const [answer, complaint] = stderr.split("\n");
      expect([code, JSON.parse(answer).status]).toEqual([2, "optimal"]);
      expect(complaint).toMatch(
        /^interdict: Standard output cannot be written: (it would pass the limit|the disk is full)/,
      );
    },
  );

  test.for([
    ["generate", "gnp", "-n", "100", "-p", "0.5"],
    ["help", "solve"],
  ])("is an error for %s too", async (args) => {
    const env = { OUT: join(temporaryFolder(), "out") };
    const { code, stderr } = await runCli(args, { shell: "ulimit -f 1; exec >$OUT", env });
    expect([code, stderr]).toEqual([2, expect.stringContaining("Standard output cannot be written")]);
  });
});

onLinux("a disk that fills", () => {
  test("under a checkpoint ends the run with its best result, and keeps the last save", async ({ skip }) => {
    const folder = smallDisk(8, skip);
    const args = [...hardSolve(), "--checkpoint", join(folder, "run.ckpt")];
    const running = startCli(args);
    await running.waitFor(/root LP/);
    const free = fill(folder);
    const { code, stdout, stderr } = await running.finished;
    expect([code, stderr]).toEqual([2, expect.stringMatching(/run\.ckpt cannot be written: the disk is full\.\n$/)]);
    expect(JSON.parse(stdout).status).toBe("interrupted");
    expectSound(await readGraph(args[1]), JSON.parse(stdout));
    free();
    expect((await runJson([...args, "--time-limit", "0"])).stats.resumed).toBe(true);
  });

  test("leaves a finished checkpoint able to give its answer", async ({ skip }) => {
    const folder = smallDisk(1, skip);
    const args = [...EASY, "--checkpoint", join(folder, "run.ckpt")];
    const { policy } = await runJson(args);
    fill(folder);
    expect(await runJson(args)).toMatchObject({ status: "optimal", policy, stats: { resumed: true } });
    expect(readdirSync(folder).sort()).toEqual(["ballast", "run.ckpt"]);
  });

  test("before a certificate still gives a program its answer", async ({ skip }) => {
    const folder = smallDisk(1, skip);
    fill(folder);
    const error = await solve("examples/harbour.csv", { budget: 4, certificate: join(folder, "proof") }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(UnwrittenOutput);
    expect(error.result).toMatchObject({ status: "optimal", upperBound: 5 });
  });

  test("is as a limit on the size of files", async () => {
    const args = [...hardSolve(), "--checkpoint", join(temporaryFolder(), "run.ckpt")];
    const { code, stdout, stderr } = await runCli(args, { shell: "ulimit -f 20" });
    expect([code, JSON.parse(stdout).status, stderr]).toEqual([
      2,
      "interrupted",
      expect.stringContaining("limit on a file's size"),
    ]);
  });
});

test("any other error that ends a run carries its best result", async () => {
  const onProgress = (event) => {
    if (event.lowerBound > 0) throw new RangeError("the caller's own");
  };
  const error = await solve(HARD, { budget: 60, workers: 1, onProgress }).catch((thrown) => thrown);
  expect([error.message, error instanceof InputError, error.result.status]).toEqual([
    "the caller's own",
    false,
    "interrupted",
  ]);
  expectSound(HARD, error.result);
});

onLinux("under a limit of 4 GB on addresses", () => {
  const shell = "ulimit -v 4000000";

  test("the command solves, with HiGHS too, and verifies", async () => {
    const certificate = join(temporaryFolder(), "proof");
    expect(await runJson([...EASY, "--method", "paper", "--certificate", certificate], { shell })).toMatchObject({
      upperBound: 5,
    });
    const input = readFileSync("examples/harbour.csv");
    expect(await runJson(["verify", "-", certificate], { shell, input })).toMatchObject({ valid: true });
    expect((await runCli(["solve", "no-such.csv", "-k", "1"], { shell })).code).toBe(2);
  });

  test.for([3, 63])("it reads a graph from descriptor %i", async (number) => {
    const opened = `${shell}; exec ${number}<examples/harbour.csv`;
    expect(await runJson(["solve", `/dev/fd/${number}`, "-k", "4"], { shell: opened })).toMatchObject({
      upperBound: 5,
    });
  });

  const childOf = ({ pid }) => Number(readFileSync(`/proc/${pid}/task/${pid}/children`, "latin1"));

  test("Ctrl-C, which reaches both of its processes, counts once", async () => {
    const running = startCli(hardSolve(), { shell });
    await running.waitFor(/root LP/);
    for (const pid of [childOf(running.child), running.child.pid]) process.kill(pid, "SIGINT");
    const { code, stdout } = await running.finished;
    expect([code, JSON.parse(stdout).status]).toEqual([130, "interrupted"]);
  });

  test("killing it leaves no process at work", async () => {
    const running = startCli(hardSolve(), { shell });
    await running.waitFor(/degeneracy/);
    running.child.kill("SIGKILL");
    await until(() => running.child.stderr.closed);
    expect((await running.finished).stdout).toBe("");
  });

  test("the library names the flag that it needs, and solves with it", async () => {
    const program = `import { solve } from "clique-interdiction";
      console.log(await solve("examples/harbour.csv", { budget: 4 }).then(({ status }) => status, ({ message }) => message));`;
    const run = (...flags: string[]) =>
      startNode([...flags, "--input-type=module", "--eval", program], { shell: "ulimit -v 8000000" }).finished;
    expect((await run()).stdout).toMatch(/ulimit -v.* --disable-wasm-trap-handler/);
    expect((await run("--disable-wasm-trap-handler")).stdout).toBe("optimal\n");
  });
});

test("a signal that comes twice at once, as from `timeout`, counts once", async () => {
  const running = startCli(hardSolve());
  await running.waitFor(/root LP/);
  running.child.kill("SIGINT");
  await sleep(5);
  running.child.kill("SIGINT");
  const { code, stdout } = await running.finished;
  expect([code, JSON.parse(stdout).status]).toEqual([130, "interrupted"]);
});

test("without WebAssembly the command says so, and ends", async () => {
  const { code, stderr } = await startNode(["--jitless", INTERDICT, ...EASY]).finished;
  expect([code, stderr]).toEqual([2, expect.stringContaining("Run Node without --jitless")]);
});
