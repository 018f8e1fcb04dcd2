#!/usr/bin/env node
// Starts a NATS server with nats.conf and a process for each node, all on loopback.

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, constants, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";

const INTERDICT = fileURLToPath(new URL("../dist/interdict.cjs", import.meta.url));
const CONFIGURATION = fileURLToPath(new URL("nats.conf", import.meta.url));
const WINDOWS = process.platform === "win32";
const USERS = ["coordinator", "separator", "heuristic", "branch"];
/** A node drains within 10 s. */
const GRACE_MILLISECONDS = 15_000;

const passwordName = (user) => `INTERDICT_${user.toUpperCase()}_PASSWORD`;
const say = (text) => process.stderr.write(`${text}\n`);

/** A child process. It is kept out of the terminal's process group, so that Ctrl-C stops things in the right order. */
class Child {
  constructor(file, args, env, stdio = ["ignore", "ignore", "pipe"]) {
    this.process = spawn(file, args, { env, stdio, detached: !WINDOWS });
    this.lines = this.process.stderr && createInterface(this.process.stderr);
    this.log = "";
    this.lines?.on("line", (line) => {
      this.log = `${this.log}\n${line}`.slice(-4000);
    });
    this.process.on("error", (error) => {
      this.log += `\n${error.message}`;
    });
    /** The exit code, as a shell would give it. */
    this.ended = new Promise((resolve) => {
      this.process.on("close", (code, signal) => resolve(code ?? 128 + constants.signals[signal]));
    });
  }

  /** Waits for the line that says so, and from then on shows the lines that tell of trouble. */
  ready(name, readiness, trouble) {
    return new Promise((resolve, reject) => {
      let isReady = false;
      this.lines.on("line", (line) => {
        if (isReady && trouble.test(line)) say(`${name}: ${line}`);
        isReady ||= readiness.test(line);
        if (isReady) resolve();
      });
      void this.ended.then(() => reject(new Error(`The ${name} did not start.${this.log}`)));
    });
  }

  async stop() {
    const timer = setTimeout(() => this.process.kill("SIGKILL"), GRACE_MILLISECONDS);
    this.process.kill("SIGTERM");
    await this.ended;
    clearTimeout(timer);
  }
}

function findServer() {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  const found = folders.map((folder) => join(folder, WINDOWS ? "nats-server.exe" : "nats-server")).find(existsSync);
  if (found) return found;
  throw new Error("nats-server is not on the PATH. Install version 2.9 or later, or pass --nats-server FILE.");
}

class LocalCluster {
  nodes = [];
  stopping = false;
  passwords = Object.fromEntries(
    USERS.map(passwordName).map((name) => [name, process.env[name] || `p${randomBytes(16).toString("hex")}`]),
  );

  async start({ natsServer = findServer(), port, monitor, data, separators, heuristics, branches }) {
    this.scratch = data === undefined ? mkdtempSync(join(tmpdir(), "interdict-cluster-")) : undefined;
    const args = ["--config", CONFIGURATION, "--port", `${port || -1}`, "--store_dir", data ?? this.scratch];
    if (monitor) args.push("--http_port", `${monitor}`);
    this.server = new Child(natsServer, args, { ...process.env, ...this.passwords });
    await this.server.ready("NATS server", /Server is ready/, /\[(WRN|ERR|FTL)\]/);
    this.address = /client connections on (\S+)/.exec(this.server.log)[1];
    const counts = { separator: separators, heuristic: heuristics, branch: branches };
    const roles = Object.entries(counts).flatMap(([role, count]) => Array(count).fill(role));
    if (!this.stopping) await Promise.all(roles.map((role) => this.addNode(role)));
  }

  /** Logs in as the user. Settings that are meant for another cluster do not get through. */
  environment(user) {
    const foreign = /^INTERDICT_(NATS|TLS|METRICS|\w+_PASSWORD$)/;
    return {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name))),
      INTERDICT_NATS: `nats://${this.address}`,
      INTERDICT_NATS_USER: user,
      INTERDICT_NATS_PASSWORD: this.passwords[passwordName(user)],
    };
  }

  async addNode(role) {
    const node = new Child(process.execPath, [INTERDICT, role], this.environment(role));
    this.nodes.push(node);
    await node.ready(`${role} node`, /"msg":"ready"/, /^(?!\{"level":[23]0)/);
    void node.ended.then((code) => this.stopping || say(`A ${role} node ended with code ${code}.`));
  }

  async stop() {
    this.stopping = true;
    await Promise.all(this.nodes.map((node) => node.stop()));
    await this.server?.stop();
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }
}

/** Gives the exit code of `interdict`, which a signal makes save and end. */
function runCommand(cluster, command, signalled) {
  const child = new Child(process.execPath, [INTERDICT, ...command], cluster.environment("coordinator"), "inherit");
  // On Windows the console has told the child already, and `kill` would end it at once.
  if (!WINDOWS) void signalled.then((signal) => child.process.kill(signal === "SIGINT" ? signal : "SIGTERM"));
  return child.ended;
}

async function serve(cluster, signalled) {
  const urlOf = (user) =>
    `nats://${user}:${encodeURIComponent(cluster.passwords[passwordName(user)])}@${cluster.address}`;
  process.stdout.write(`${urlOf("coordinator")}\n`);
  const adding = USERS.slice(1).map((role) => `\n  npx interdict ${role} --nats ${urlOf(role)}`);
  say(
    `${cluster.nodes.length} nodes are ready. To solve, pass that URL as --nats or in INTERDICT_NATS. Ctrl-C stops them.\n` +
      `Each role has a login of its own. To add a node:${adding.join("")}`,
  );
  if (await Promise.race([signalled, cluster.server.ended.then(() => false)])) return 0;
  throw new Error(`The NATS server ended.${cluster.server.log}`);
}

async function main(command, flags) {
  const cluster = new LocalCluster();
  // Only the first counts: npm repeats the terminal's signal.
  const signalled = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
  // A closed terminal or pipe must not keep the children from being stopped.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    const port = flags.port ?? (command.length > 0 ? 0 : 4222);
    const early = await Promise.race([cluster.start({ ...flags, port }), signalled]);
    if (early) process.exitCode = 128 + constants.signals[early];
    else
      process.exitCode = await (command.length > 0
        ? runCommand(cluster, command, signalled)
        : serve(cluster, signalled));
  } catch (error) {
    say(error.message);
    process.exitCode = 3;
  } finally {
    await cluster.stop();
  }
}

const upTo = (most) => (text) => {
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${most}.`);
};

await new Command("npm run cluster --")
  .description("Start a NATS server and nodes on this machine, and print the URL to solve with.")
  .argument("[command...]", "an interdict command to run on the cluster, which then stops")
  .option("--separators <n>", "separator nodes", upTo(256), 1)
  .option("--heuristics <n>", "heuristic nodes", upTo(256), 1)
  .option("--branches <n>", "branch nodes", upTo(256), Math.max(1, availableParallelism() - 2))
  .option("--port <n>", "the server's port; 0 takes a free one (default: 4222, or 0 with a command)", upTo(65_535))
  .option("--monitor <port>", "serve NATS's monitoring pages on this port", upTo(65_535))
  .option("--data <folder>", "keep named runs here (default: a temporary folder)")
  .option("--nats-server <file>", "the server's program (default: from the PATH)")
  .passThroughOptions()
  .addHelpText("after", "\nExample:\n  npm run cluster -- --branches 4 solve examples/harbour.csv -k 3")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(main)
  .parseAsync();
