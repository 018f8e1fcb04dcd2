// Real processes and real servers. The tests mostly wait for time-outs to pass, so they run side by side.

import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test as plainTest } from "vitest";
import { solve } from "../../../app/index.js";
import { clusterStatus } from "../../../app/operations.js";
import type { NodeRole } from "../../../runtime/bus.js";
import { TASK_STREAM } from "../../../runtime/nats/names.js";
import { cliqueNumber } from "../../support/brute-force.js";
import { INTERDICT } from "../../support/cli.js";
import {
  LocalCluster,
  type NatsServer,
  type NodeProcess,
  startNatsCluster,
  startNatsServer,
  until,
} from "../../support/cluster.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { observe } from "./support.js";

/** With the larger budget the root LP leaves a gap, so that branch nodes get work too. */
const graph = randomGraph(110, 0.6, 1);
const BUDGETS = { rootOnly: 15, withTree: 22 };
const ROLES: NodeRole[] = ["separator", "heuristic", "branch"];
const FAULT = new URL("fault.js", import.meta.url).href;

const optima = new Map<number, number>();
beforeAll(async () => {
  for (const budget of Object.values(BUDGETS)) optima.set(budget, (await solve(graph, { budget })).upperBound);
});

class Scene extends LocalCluster {
  budget = BUDGETS.rootOnly;
  private readonly coordinators: ReturnType<typeof spawn>[] = [];

  /** A node that gets the signal in the middle of its `task`-th task. */
  async addDoomed(role: NodeRole, signal: NodeJS.Signals, task: number): Promise<NodeProcess> {
    const env = { NODE_OPTIONS: `--import=${FAULT}`, FAULT_SIGNAL: signal, FAULT_TASK: String(task) };
    return (await this.add([role], { env }))[0];
  }

  /** The run's only separator, which stops early on. The run cannot end before it gets SIGCONT. */
  async startHeldRun(...flags: string[]) {
    const [separator] = await Promise.all([this.addDoomed("separator", "SIGSTOP", 2), this.add(["heuristic"])]);
    const run = this.startRun(...flags);
    await struck(separator);
    return { run, separator };
  }

  startRun(...flags: string[]) {
    const file = join(this.servers[0].plan.folder, "graph.clq");
    if (this.coordinators.length === 0) writeFileSync(file, dimacsText(graph));
    const args = [INTERDICT, "solve", file, "-k", String(this.budget), "--json", "--nats", this.url, ...flags];
    const child = spawn(process.execPath, args);
    this.coordinators.push(child);
    const run = { child, stdout: "", stderr: "", ended: new Promise((resolve) => child.on("close", resolve)) };
    for (const name of ["stdout", "stderr"] as const) child[name].on("data", (text) => (run[name] += text));
    return run;
  }

  override stop() {
    for (const child of this.coordinators) child.kill("SIGKILL");
    return super.stop();
  }
}

type Run = ReturnType<Scene["startRun"]>;

const struck = (node: NodeProcess) => until(() => node.log.some(({ msg }) => msg === "fault"), 100);
const worked = (node: NodeProcess, result) =>
  result.stats.workers.some(({ id }) => id.includes(node.log.find((line) => line.node)?.node));

/** Checks that the run ends with exit code 0 and a true policy, and gives its result. */
async function resultOf(run: Run, code = 0) {
  expect({ code: await run.ended, stderr: run.stderr }).toEqual({ code, stderr: run.stderr });
  const result = JSON.parse(run.stdout);
  const removed = result.policy.map((label: string) => Number(label) - 1);
  expect(removed.length).toBeLessThanOrEqual(result.budget);
  expect(cliqueNumber(graph, removed)).toBeLessThanOrEqual(result.upperBound);
  expect(result.lowerBound).toBeLessThanOrEqual(optima.get(result.budget));
  return result;
}

async function expectOptimum(run: Run) {
  const result = await resultOf(run);
  const optimum = optima.get(result.budget);
  expect(result).toMatchObject({ status: "optimal", lowerBound: optimum, upperBound: optimum });
  return result;
}

const sceneOn =
  (start: () => Promise<NatsServer[]>) =>
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern.
  async ({}, use: (scene: Scene) => Promise<void>) => {
    const scene = new Scene(await start());
    await use(scene);
    await scene.stop();
  };

const test = plainTest.extend<{ scene: Scene; trio: Scene }>({
  scene: sceneOn(async () => [await startNatsServer()]),
  trio: sceneOn(() => startNatsCluster(3)),
}).concurrent;

test("the loss of the leading server of three changes nothing", async ({ trio }) => {
  const { run, separator } = await trio.startHeldRun("--run", "trio");
  const { manager } = await observe(trio.url);
  const { cluster, config } = await manager.streams.info(TASK_STREAM);
  expect(config.num_replicas).toBe(3);
  await trio.servers.filter(({ plan }) => plan.name === cluster?.leader)[0].kill();
  separator.child.kill("SIGCONT");
  const result = await expectOptimum(run);
  expect((await clusterStatus({ nats: trio.url, run: "trio" })).result).toEqual(result);
});

test("a task that keeps killing its nodes ends the run with its bounds and a clear message", async ({ scene }) => {
  const run = scene.startRun();
  while (run.child.exitCode === null) {
    await Promise.race([(await scene.addDoomed("separator", "SIGKILL", 1).catch(() => undefined))?.ended, run.ended]);
  }
  expect(await run.ended).toBe(1);
  expect(run.stderr).toMatch(/^interdict: A separator task keeps killing its workers/m);
  expect(JSON.parse(run.stdout)).toMatchObject({ status: "interrupted" });
  expect(run.stderr).not.toMatch(/^\s+at /m);
});

test.for(ROLES)("kill -9 of a %s node in mid-task changes nothing", async (role, { scene }) => {
  if (role === "branch") scene.budget = BUDGETS.withTree;
  const others = ROLES.filter((other) => other !== role && other !== "branch");
  const [doomed] = await Promise.all([
    scene.addDoomed(role, "SIGKILL", role === "separator" ? 2 : 1),
    scene.add(others),
  ]);
  const run = scene.startRun();
  await struck(doomed);
  expect(await doomed.ended).toBe("SIGKILL");
  if (role === "separator") await scene.add([role]);
  await expectOptimum(run);
});

test("a stopped node's task goes to one that joins, and the stopped one serves again after SIGCONT", async ({
  scene,
}) => {
  const separator = await scene.addDoomed("separator", "SIGSTOP", 2);
  const run = scene.startRun();
  await struck(separator);
  const stranger = await scene.addDoomed("separator", "SIGSTOP", 2);
  await struck(stranger);
  // Only now, because a better policy could cancel the one task that the stranger finishes.
  await scene.add(["heuristic"]);
  separator.child.kill("SIGCONT");
  const result = await expectOptimum(run);
  expect([worked(stranger, result), worked(separator, result)]).toEqual([true, true]);
});

test("when all nodes are gone the coordinator says so, and goes on with new ones", async ({ scene }) => {
  const { run } = await scene.startHeldRun();
  await Promise.all(scene.nodes.map((node) => node.kill()));
  await until(() => run.stderr.includes("No separator node is alive"));
  const [separator] = await scene.add(["separator", "heuristic"]);
  expect(worked(separator, await expectOptimum(run))).toBe(true);
});

test("SIGTERM in mid-task drains a node: its task is reported and it leaves with exit code 0", async ({ scene }) => {
  const leaving = await scene.addDoomed("separator", "SIGTERM", 1);
  const run = scene.startRun();
  expect(await leaving.ended).toBe(0);
  expect((await clusterStatus({ nats: scene.url })).nodes).toEqual([]);
  await scene.add(["separator", "heuristic"]);
  expect(worked(leaving, await expectOptimum(run))).toBe(true);
});

test("kill -9 of the server and its restart change nothing", async ({ scene }) => {
  const { run, separator } = await scene.startHeldRun("--run", "restart");
  await scene.servers[0].kill();
  separator.child.kill("SIGCONT");
  await until(() => run.stderr.includes("lost the NATS server"));
  await scene.servers[0].start();
  await expectOptimum(run);
  expect((await clusterStatus({ nats: scene.url })).runs).toMatchObject([{ name: "restart", state: "optimal" }]);
});

test.for(["SIGKILL", "SIGSTOP"] as const)(
  "Ctrl-C still gives valid bounds after %s of the server",
  async (signal, { scene }) => {
    const { run } = await scene.startHeldRun("--run", "away");
    await scene.servers[0].signal(signal);
    run.child.kill("SIGINT");
    expect(await resultOf(run, 130)).toMatchObject({ status: "interrupted" });
    expect(run.stderr).toContain("could not save the last checkpoint");
  },
);

test("after kill -9 of the coordinator the same command resumes, with bounds no worse", async ({ scene }) => {
  scene.budget = BUDGETS.withTree;
  const [branch] = await Promise.all([scene.addDoomed("branch", "SIGSTOP", 1), scene.add(["separator", "heuristic"])]);
  const first = scene.startRun("--run", "resume");
  await struck(branch);
  first.child.kill("SIGKILL");
  await first.ended;
  const [, lower, upper] = [...first.stderr.matchAll(/^ *[\d.]+s +(\d+) +(\d+)/gm)].at(-1)?.map(Number) ?? [];
  expect(lower).toBeGreaterThan(0);
  branch.child.kill("SIGCONT");

  const { stats } = await expectOptimum(scene.startRun("--run", "resume"));
  expect(stats.resumed).toBe(true);
  const start = stats.history.find(({ foundBy }) => foundBy === "checkpoint");
  expect(start.lowerBound).toBeGreaterThanOrEqual(lower);
  expect(start.upperBound).toBeLessThanOrEqual(upper);
});

test("a second live coordinator is refused, and so is another problem under the same name", async ({ scene }) => {
  const { run, separator } = await scene.startHeldRun("--run", "mine");
  const second = scene.startRun("--run", "mine");
  expect([await second.ended, second.stderr]).toEqual([2, expect.stringContaining("A live coordinator holds")]);
  separator.child.kill("SIGCONT");
  await expectOptimum(run);
  const other = solve(randomGraph(10, 0.5, 1), { budget: scene.budget, nats: scene.url, run: "mine" });
  await expect(other).rejects.toMatchObject({ name: "InputError" });
  expect((await expectOptimum(scene.startRun("--run", "mine"))).stats.resumed).toBe(true);
});
