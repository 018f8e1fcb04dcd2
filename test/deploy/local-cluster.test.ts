import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { connect, Events } from "nats";
import { expect, onTestFinished, type TestContext, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { keys, RUN_BUCKET, subjects, TASK_STREAM } from "../../runtime/nats/names.js";
import { testServer } from "../runtime/nats/support.js";
import { runCli, runJson, startCli, startNode, temporaryFile, temporaryFolder } from "../support/cli.js";
import { startNodeProcess } from "../support/cluster.js";
import { communityGraph, dimacsText, randomGraph } from "../support/graphs.js";
import { freePorts, until } from "../support/nats-server.js";
import { ROOT, serverProgram } from "./support.js";

const SCRIPT = join(ROOT, "deploy/local-cluster.js");
const USERS = ["coordinator", "separator", "heuristic", "branch"];
const PASSWORDS = Object.fromEntries(
  USERS.map((user) => [`INTERDICT_${user.toUpperCase()}_PASSWORD`, `${user}Secret`]),
);
const NO_NODES = ["--separators", "0", "--heuristics", "0", "--branches", "0"];

/** The tree starts at once, and would take days. */
function endlessSolve(): string[] {
  return ["solve", temporaryFile("hard.clq", dimacsText(randomGraph(200, 0.8, 1))), "-k", "60"];
}

async function launch({ skip }: TestContext, args: string[], env?: NodeJS.ProcessEnv) {
  const running = startNode([SCRIPT, "--nats-server", await serverProgram(skip), "--port", "0", ...args], { env });
  // This runs before the hook that kills it, which would leave its children behind.
  onTestFinished(async () => {
    running.child.kill("SIGTERM");
    await running.finished;
  });
  return running;
}

async function serving(context: TestContext, args: string[], env?: NodeJS.ProcessEnv) {
  const running = await launch(context, args, env);
  const printed = once(running.child.stdout, "data");
  let advice = "";
  running.child.stderr.on("data", (text) => (advice += text));
  await running.waitFor(/nodes are ready.*interdict branch .*\n/s);
  return { ...running, advice, url: String(await printed).trim() };
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("the local cluster does all kinds of work within its permissions, and leaves no process behind", async (context) => {
  const { url, child, finished } = await serving(context, ["--branches", "1"]);
  expect(url).toMatch(/^nats:\/\/coordinator:\w{20,}@127\.0\.0\.1:\d+$/);
  const status = () => runJson(["status", "--nats", url]);

  // The graph takes several messages, and its reader must confirm each.
  const large = temporaryFile("large.clq", dimacsText(communityGraph(200_000, 100_000, 5, 1)));
  expect(await runJson(["clique", large, "--nats", url])).toMatchObject({ status: "optimal" });

  const solve = [...endlessSolve(), "--nats", url, "--run", "a", "--json", "--quiet"];
  const first = startCli(solve);
  const { nodes } = await until(async () => {
    const seen = await status();
    return seen.nodes.length === 3 && seen.nodes.every(({ tasks }) => tasks > 0) && seen;
  }, 100);
  expect(nodes.map(({ role }) => role).sort()).toEqual(["branch", "heuristic", "separator"]);
  first.child.kill("SIGTERM");
  expect((await first.finished).stderr).toBe("");
  expect(JSON.parse((await runCli([...solve, "--time-limit", "0"])).stdout).stats.resumed).toBe(true);
  expect((await runCli(["forget", "a", "--nats", url])).code).toBe(0);

  child.kill("SIGINT");
  const { code, stderr } = await finished;
  expect([code, stderr.trim().split("\n").slice(5)]).toEqual([0, []]);
  expect(nodes.filter(({ pid }) => isAlive(pid))).toEqual([]);
}, 240_000);

test("nodes may acknowledge their tasks in the longer form that servers offer from 2.14", async (context) => {
  const program = await serverProgram(context.skip);
  const minor = Number(/v2\.(\d+)/.exec(execFileSync(program, ["--version"], { encoding: "utf8" }))[1]);
  if (minor < 14) context.skip("the server is older");
  const shipped = readFileSync(join(ROOT, "deploy/nats.conf"), "utf8").replace(/^(host|port|jetstream):.*/gm, "");
  const passwords = Object.entries(PASSWORDS).map(([name, value]) => `${name}: ${value}\n`);
  const { url } = await testServer({ config: `${passwords.join("")}${shipped}\nfeature_flags { js_ack_fc_v2: true }` });
  const as = (user: string) => url.replace("//", `//${user}:${user}Secret@`);
  const client = await connect({
    servers: url,
    user: "coordinator",
    pass: "coordinatorSecret",
    inboxPrefix: subjects.inbox("coordinator"),
  });
  onTestFinished(() => client.close());
  const node = await startNodeProcess("separator", as("separator"));
  onTestFinished(() => void node.kill());
  expect(await runJson(["solve", "examples/harbour.csv", "-k", "3", "--nats", as("coordinator")])).toMatchObject({
    status: "optimal",
  });
  const { ack_floor } = await (await client.jetstreamManager()).consumers.info(TASK_STREAM, "separator");
  expect(ack_floor.consumer_seq).toBeGreaterThan(0);
  expect(node.log.filter(({ level }) => level >= 40)).toEqual([]);
});

test("the printed command adds a node, and the coordinator's URL in its place is refused with the cause", async (context) => {
  const { url, advice } = await serving(context, NO_NODES);
  const wrong = await runCli(["branch", "--nats", url]);
  expect([wrong.code, wrong.stderr]).toEqual([
    3,
    expect.stringMatching(/user "coordinator".* must log in as "branch"/),
  ]);
  await startCli(/npx interdict (branch .*)/.exec(advice)[1].split(" ")).waitFor(/"msg":"ready"/);
});

test("the server refuses strangers, and each role what is another's", async (context) => {
  const { url } = await serving(context, NO_NODES, PASSWORDS);
  const servers = new URL(url).host;
  for (const login of ["", "branch:wrong@"]) {
    expect((await runCli(["status", "--nats", `nats://${login}${servers}`])).code).toBe(3);
  }
  const session = "0".repeat(16);
  const forbidden = (role: string, other: string) => [
    ["publish", subjects.task(role, session, 1)],
    ["publish", subjects.cancel(other, session, 1)],
    ["publish", subjects.run(session, other, "report")],
    ["publish", subjects.liveStored(keys.node(other, "x"))],
    ["publish", `$JS.API.CONSUMER.MSG.NEXT.${TASK_STREAM}.${other}`],
    ["publish", `$JS.API.STREAM.DELETE.${TASK_STREAM}`],
    ["publish", `$JS.API.STREAM.MSG.GET.KV_${RUN_BUCKET}`],
    ["publish", `$KV.${RUN_BUCKET}.x`],
    ["subscription", subjects.run("*", "*", "*")],
    ["subscription", `${subjects.inbox("coordinator")}.>`],
  ];
  const attempts = {
    separator: forbidden("separator", "branch"),
    heuristic: forbidden("heuristic", "separator"),
    branch: forbidden("branch", "heuristic"),
    coordinator: [["publish", subjects.run(session, "separator", "report")]],
  };
  for (const [user, tries] of Object.entries(attempts)) {
    const client = await connect({ servers, user, pass: `${user}Secret` });
    onTestFinished(() => client.close());
    const refused: string[][] = [];
    void (async () => {
      for await (const { type, permissionContext: why } of client.status()) {
        if (type === Events.Error && why) refused.push([why.operation, why.subject]);
      }
    })();
    for (const [operation, subject] of tries) {
      if (operation === "publish") client.publish(subject);
      else client.subscribe(subject, { callback() {} });
    }
    await until(() => refused.length >= tries.length, 20);
    expect(refused).toEqual(tries);
  }
});

test("a run with no nodes shows as a backlog where the KEDA scalers look for it", async (context) => {
  const [port] = await freePorts(1);
  const { url } = await serving(context, [...NO_NODES, "--monitor", `${port}`]);
  const run = startCli([...endlessSolve(), "--nats", url]);
  await run.waitFor(/No separator node/);
  for (const role of USERS.slice(1)) {
    const [, scaler] = parseAllDocuments(readFileSync(join(ROOT, `deploy/kubernetes/${role}.yaml`), "utf8"));
    const { minReplicaCount, triggers } = scaler.toJS().spec;
    const { account, stream, consumer } = triggers[0].metadata;
    const lag = async () => {
      const page = await (await fetch(`http://127.0.0.1:${port}/jsz?acc=${account}&consumers=true&config=true`)).json();
      const { stream_detail } = page.account_details.find(({ name }) => name === account);
      const found = stream_detail
        .find(({ name }) => name === stream)
        .consumer_detail.find(({ name }) => name === consumer);
      return found.num_pending + found.num_ack_pending;
    };
    // A role that may be scaled to nothing must be able to come back.
    if (minReplicaCount === 0) await until(async () => (await lag()) > 0);
    else expect(await lag()).toBe(0);
  }
});

test("a command runs on a cluster of its own, and Ctrl-C lets it save before the server goes", async (context) => {
  const args = ["--branches", "0", "--heuristics", "0", "--data", temporaryFolder()];
  const solve = [...endlessSolve(), "--run", "kept", "--json"];
  const first = await launch(context, [...args, ...solve]);
  await first.waitFor(/disjoint cliques/);
  first.child.kill("SIGINT");
  const { code, stdout } = await first.finished;
  expect([code, JSON.parse(stdout).status]).toEqual([130, "interrupted"]);

  const second = await (await launch(context, [...args, ...solve, "--time-limit", "0"])).finished;
  expect([second.code, JSON.parse(second.stdout).stats.resumed]).toEqual([0, true]);
  expect(JSON.parse(second.stdout).lowerBound).toBeGreaterThanOrEqual(JSON.parse(stdout).lowerBound);
});

test("a missing server, a port in use and a bad count are each explained", async (context) => {
  const missing = await startNode([SCRIPT, "--nats-server", join(temporaryFolder(), "none"), "--port", "0"]).finished;
  expect([missing.code, missing.stderr]).toEqual([3, expect.stringMatching(/NATS server did not start.*ENOENT/s)]);
  const { url } = await serving(context, NO_NODES);
  const taken = await (await launch(context, ["--port", new URL(url).port])).finished;
  expect([taken.code, taken.stderr]).toEqual([3, expect.stringMatching(/NATS server did not start.*Error listening/s)]);
  expect((await (await launch(context, ["--branches", "many"])).finished).code).toBe(2);
});
