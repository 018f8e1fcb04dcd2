import { type Command, Option } from "commander";
import { counted, quoted } from "../../core/wording.js";
import type { NodeRole } from "../../runtime/bus.js";
import type { ClusterOptions } from "../cluster.js";
import { untilStopped } from "./interruption.js";
import { metricsOption } from "./metrics-flag.js";
import { memoryOption } from "./number-flags.js";
import { writeOut } from "./standard-output.js";
import type { StatusFlags } from "./status-command.js";

const ACCESS_FLAGS: readonly [flag: string, description: string][] = [
  ["--nats <url>", "the NATS server, or several with commas between them"],
  ["--nats-token <token>", "log in with a token"],
  ["--nats-user <name>", "log in as this user"],
  ["--nats-password <password>", "the user's password"],
  ["--nats-creds <file>", "log in with a NATS credentials file"],
  ["--tls-ca <file>", "require TLS, and trust this PEM certificate"],
  ["--tls-cert <file>", "this client's PEM certificate"],
  ["--tls-key <file>", "the key of that certificate"],
];

const NODE_SUMMARIES: Record<NodeRole, string> = {
  separator: "run a node that searches for the cliques that a policy leaves",
  heuristic: "run a node that searches for better policies",
  branch: "run a node that searches subtrees of branch and cut",
};

interface NodeFlags extends ClusterOptions {
  workers: string;
  logLevel: string;
}

/** `--nats-token` can also be given as INTERDICT_NATS_TOKEN, and so on. */
function clusterOption(flag: string, description: string): Option {
  const option = new Option(flag, description).helpGroup("Cluster:");
  return option.env(`INTERDICT_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

/** A usage error repeats what was typed, and a mistyped flag or a misplaced URL may carry a secret. */
export function withoutSecrets(usageError: string): string {
  return usageError.replace(/(unknown option '[^=\n]*)=.*'/, "$1'").replace(/:\/\/\S*@/g, "://");
}

function addAccessFlags(command: Command): Command {
  for (const [flag, description] of ACCESS_FLAGS) command.addOption(clusterOption(flag, description));
  return command;
}

/** Adds the flags that give a command's options the fields of `ClusterOptions`. */
export function addClusterFlags(command: Command): Command {
  return addAccessFlags(command).addOption(clusterOption("--run <name>", "name the run; the same name resumes it"));
}

async function serve(role: NodeRole, flags: NodeFlags, signal: AbortSignal): Promise<void> {
  const [{ pino, destination }, { runNode }] = await Promise.all([
    import("pino").then((module) => module.default),
    import("../node.js"),
  ]);
  const log = pino({ name: role, level: flags.logLevel }, destination({ fd: 2, sync: true }));
  await runNode(role, { ...flags, workers: Number(flags.workers), signal }, log);
}

function nodeHelp(role: NodeRole): string {
  return `
The node serves every run on the cluster and logs JSON lines to standard error.
SIGTERM or Ctrl-C makes it report what it has and leave.

Examples:
  interdict ${role} --nats nats://127.0.0.1:4222
  INTERDICT_NATS_TOKEN=... interdict ${role} --nats tls://a:4222,tls://b:4222 --workers 8`;
}

function addNodeCommands(program: Command): void {
  for (const [role, summary] of Object.entries(NODE_SUMMARIES) as [NodeRole, string][]) {
    const logLevel = new Option("--log-level <level>", "the least level to log");
    const command = program
      .command(role)
      .description(summary)
      .option("--workers <n>", "threads, each doing one task at a time", "1")
      .addOption(memoryOption())
      .addOption(metricsOption())
      .addOption(logLevel.choices(["debug", "info", "warn", "error"]).default("info"));
    addAccessFlags(command)
      .addHelpText("after", nodeHelp(role))
      .action((flags: NodeFlags) => untilStopped((signal) => serve(role, flags, signal)));
  }
}

const STATUS_HELP = `
Examples:
  interdict status --nats nats://127.0.0.1:4222 --watch
  interdict status --nats nats://127.0.0.1:4222 --run enron --json    with that run's result`;

const FORGET_HELP = `
A run that is still going is refused.

Example:
  interdict forget enron --nats nats://127.0.0.1:4222`;

function addStatusCommand(program: Command): void {
  const command = program
    .command("status")
    .description("show a cluster's runs, their bounds, and the nodes that are alive")
    .option("--watch", "keep showing it, every second")
    .option("--json", "print one JSON object; with --watch, one a line")
    .option("--run <name>", "only this run, with its result in --json, or this campaign and its rows");
  addAccessFlags(command)
    .addHelpText("after", STATUS_HELP)
    .action(async (flags: StatusFlags) => {
      const { printStatus, watchStatus } = await import("./status-command.js");
      await (flags.watch ? untilStopped((signal) => watchStatus(flags, signal)) : printStatus(flags));
    });
}

function addForgetCommand(program: Command): void {
  const command = program
    .command("forget")
    .description("remove the checkpoints and results of a named run or campaign from a cluster")
    .argument("<run>", "the name that was given as --run");
  addAccessFlags(command)
    .addHelpText("after", FORGET_HELP)
    .action(async (run: string, flags: ClusterOptions) => {
      const { forgetRun } = await import("../operations.js");
      const rows = await forgetRun(run, flags);
      writeOut(
        `Removed ${rows === undefined ? `run ${quoted(run)}` : `campaign ${quoted(run)} and its ${counted(rows, "row")}`}.\n`,
      );
    });
}

export function addClusterCommands(program: Command): void {
  addNodeCommands(program);
  addStatusCommand(program);
  addForgetCommand(program);
}
