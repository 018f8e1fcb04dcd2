import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { solve } from "../../../app/index.js";
import { openMonitor, parseAddress } from "../../../runtime/metrics/monitor.js";
import { runCli, runJson, startCli, temporaryFile } from "../../support/cli.js";
import { type NatsServer, startNatsServer, startNodeProcess, until } from "../../support/cluster.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { freePorts } from "../../support/nats-server.js";

let server: NatsServer;
beforeAll(async () => {
  server = await startNatsServer();
});
afterAll(() => server.stop());

const hardGraph = () => temporaryFile("hard.clq", dimacsText(randomGraph(200, 0.9, 1)));
const get = (port: number, path: string, method = "GET") => fetch(`http://127.0.0.1:${port}${path}`, { method });

async function health(port: number) {
  const response = await get(port, "/healthz");
  return { code: response.status, ...(await response.json()) };
}

/** Gives the value of the first sample whose line holds all the parts. */
async function sampler(port: number) {
  const lines = (await (await get(port, "/metrics")).text()).split("\n").filter((line) => !line.startsWith("#"));
  return (...parts: string[]) => {
    const line = lines.find((candidate) => parts.every((part) => candidate.includes(part)));
    return Number(line?.split(" ").at(-1));
  };
}

test("an address is on loopback unless it names a host", () => {
  expect(parseAddress(9464)).toEqual({ host: "127.0.0.1", port: 9464 });
  expect(parseAddress(":9464")).toEqual({ host: "127.0.0.1", port: 9464 });
  expect(parseAddress("0.0.0.0:80")).toEqual({ host: "0.0.0.0", port: 80 });
  expect(parseAddress("[::1]:80")).toEqual({ host: "::1", port: 80 });
  for (const bad of ["on", "65536", "-1", "1.5", "host:", "http://localhost:80"]) {
    expect(() => parseAddress(bad)).toThrow(/--metrics takes a port/);
  }
});

test("nothing listens unless it is asked for", async () => {
  expect(await openMonitor({}, "branch")).toBeUndefined();
  expect(await openMonitor({ metrics: "" }, "branch")).toBeUndefined();
});

test("a process that is starting is alive but not healthy, and its port cannot be taken twice", async () => {
  const [port] = await freePorts(1);
  const monitor = await openMonitor({ metrics: port }, "coordinator");
  onTestFinished(() => monitor?.close());
  expect(await health(port)).toEqual({ code: 503, status: "unavailable", role: "coordinator", reason: "starting" });
  const codes = [get(port, "/livez"), get(port, "/"), get(port, "/metrics", "POST"), get(port, "/metrics?x", "HEAD")];
  expect((await Promise.all(codes)).map(({ status }) => status)).toEqual([200, 404, 405, 200]);
  expect((await sampler(port))("interdict_cuts_total")).toBeNaN();

  const { code, stderr } = await runCli(["solve", "examples/harbour.csv", "-k", "1", "--metrics", `${port}`]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`127.0.0.1:${port}: the port is in use`)]);
});

test("a solve on threads shows its bounds and its work, and frees the port when it ends", async () => {
  const [port] = await freePorts(1);
  const stop = new AbortController();
  const solving = solve(randomGraph(200, 0.9, 1), { budget: 20, workers: 1, metrics: port, signal: stop.signal });
  onTestFinished(() => stop.abort());
  const value = await until(async () => {
    const sample = await sampler(port);
    return sample("interdict_lower_bound", 'goal="budget 20"') > 0 && sample;
  });
  expect(await health(port)).toMatchObject({ code: 200, status: "ok" });
  stop.abort();
  const { lowerBound, upperBound, stats } = await solving;
  expect(value("interdict_lower_bound")).toBeLessThanOrEqual(lowerBound);
  expect(value("interdict_upper_bound")).toBeGreaterThanOrEqual(upperBound);
  expect(value("interdict_cuts_total")).toBeGreaterThan(0);
  expect(value("interdict_cuts_total")).toBeLessThanOrEqual(stats.cuts);
  expect(value("interdict_tasks_total", "separator")).toBeGreaterThan(0);
  expect(value("interdict_workers", "branch")).toBe(1);
  expect(value("interdict_received_bytes_total")).toBeGreaterThan(0);
  expect(value("process_resident_memory_bytes", 'role="coordinator"')).toBeGreaterThan(1e7);
  await (await openMonitor({ metrics: port }, "coordinator"))?.close();
});

test("a coordinator with no separator is not healthy, and says why", async () => {
  const [port] = await freePorts(1);
  const run = startCli(["solve", hardGraph(), "-k", "20", "--nats", server.url], {
    env: { INTERDICT_METRICS: `${port}` },
  });
  await run.waitFor(/No separator node/);
  expect(await health(port)).toMatchObject({ code: 503, reason: "waiting for a separator node" });
  expect((await sampler(port))("interdict_outstanding_tasks", "separator")).toBeGreaterThan(0);
  run.child.kill("SIGTERM");
  expect((await run.finished).code).toBe(143);
});

test("a campaign keeps one endpoint for all its rows", async () => {
  const [port] = await freePorts(1);
  const graphs = [temporaryFile("edge.txt", "1 2\n"), hardGraph()];
  const file = temporaryFile("study.yaml", JSON.stringify({ budgets: 20, graphs }));
  const run = startCli(["campaign", file, "--workers", "1", "--metrics", `${port}`]);
  await run.waitFor(/\[2\/2\][^[]*disjoint cliques/);
  const value = await sampler(port);
  expect(["optimal", "pending"].map((status) => value("interdict_campaign_rows", status))).toEqual([1, 1]);
  expect(value("interdict_lower_bound", "budget 20")).toBeGreaterThan(0);
  await (run.child.kill("SIGKILL") && run.finished);
});

test("each role counts its tasks, and is not healthy while NATS is away", async () => {
  const roles = ["separator", "heuristic", "branch"] as const;
  const nodes = await Promise.all(
    roles.map((role) => startNodeProcess(role, server.url, { args: ["--metrics", "0"] })),
  );
  onTestFinished(() => Promise.all(nodes.map((node) => node.kill())).then(() => {}));
  const addresses = nodes.map(({ log }) => String(log.find(({ msg }) => msg === "serving metrics")?.address));
  for (const address of addresses) expect(address).toMatch(/^127\.0\.0\.1:\d+$/);
  const ports = addresses.map((address) => Number(address.split(":")[1]));
  expect(await Promise.all(ports.map(health))).toEqual(roles.map((role) => ({ code: 200, status: "ok", role })));

  await runJson(["solve", "examples/harbour.csv", "-k", "3", "--nats", server.url]);
  await until(async () => (await sampler(ports[0]))("interdict_node_tasks_total", 'role="separator"') > 0);
  expect((await sampler(ports[0]))("interdict_node_task_seconds_total")).toBeGreaterThan(0);

  await server.kill();
  for (const port of ports) await until(async () => (await health(port)).reason === "not connected to NATS");
  expect((await get(ports[2], "/livez")).status).toBe(200);
  expect((await sampler(ports[2]))("interdict_nats_connected")).toBe(0);
  await server.start();
  for (const port of ports) await until(async () => (await health(port)).code === 200);
  expect(await Promise.all(nodes.map((node) => node.kill("SIGTERM")))).toEqual([0, 0, 0]);
});
