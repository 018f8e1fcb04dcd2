// What a program can rely on in a build, as lists of facts. A later build may add facts, and must keep the rest.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fixture, newPath } from "../../core/certificate/files.js";
import { testServer } from "../../runtime/nats/support.js";
import { startNode, temporaryFile, temporaryFolder } from "../../support/cli.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { freePorts, until } from "../../support/nats-server.js";
import { released } from "./runs.js";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

const distinct = (facts: string[]) => [...new Set(facts)].sort();

/** The entries under a help page's headings, each on one line. */
function entriesOf(help: string): { heading: string; term: string; text: string }[] {
  return help.split("\n\n").flatMap((section) => {
    const [heading, ...lines] = section.replace(/\n {3,}/g, "  ").split("\n");
    return lines.map((line) => {
      const [term, ...text] = line.trim().split(/ {2,}/);
      return { heading, term, text: text.join(" ") };
    });
  });
}

/** Every command with its arguments and flags, and each flag's choices and environment variable. */
export async function listCommands(program: string, path: string[] = []): Promise<string[]> {
  const { stdout } = await startNode([program, ...path, "--help"]).finished;
  const command = ["interdict", ...path].join(" ");
  const facts = [`${command}${" ARGUMENT".repeat(stdout.split("\n")[0].split("<").length - 1)}`];
  for (const { heading, term, text } of entriesOf(stdout)) {
    const [name] = term.split(" ");
    if (heading === "Commands:" && name !== "help") facts.push(...(await listCommands(program, [...path, name])));
    if (!term.startsWith("-")) continue;
    const flags = term.match(/(?<=^| )-[\w-]+/g);
    const flag = `${command} ${flags.at(-1)}`;
    facts.push(...flags.map((each) => `${command} ${each}${term.includes("<") ? " VALUE" : ""}`));
    for (const [, variable] of text.matchAll(/env: (\w+)/g)) facts.push(`${flag} from ${variable}`);
    const choices = /choices: ((?:"[^"]+",? ?)+)/.exec(text)?.[1] ?? (name === "--format" ? text.split(":")[1] : "");
    for (const choice of choices.match(/[\w-]+/g) ?? []) facts.push(`${flag} ${choice}`);
  }
  return distinct(facts);
}

/** What the compiler has against the release's sample program, given the library's entry point or its declarations. */
export async function typeErrors(entry: string): Promise<string> {
  const paths = { "clique-interdiction": [entry] };
  const compilerOptions = { noEmit: true, rootDir: "/", typeRoots: [join(ROOT, "node_modules/@types")], paths };
  const settings = {
    extends: join(ROOT, "tsconfig.json"),
    compilerOptions,
    files: [released("program.mts")],
  };
  const project = temporaryFile("tsconfig.json", JSON.stringify(settings));
  const { code, stdout, stderr } = await startNode([join(ROOT, "node_modules/typescript/bin/tsc"), "-p", project])
    .finished;
  return code === 0 ? "" : `${code}: ${stdout}${stderr}`;
}

function fieldsOf(path: string, value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(`${path}[]`, item)).concat(`${path}: array`);
  if (value === null || typeof value !== "object") {
    return [`${path}: ${value === null ? "null" : path.endsWith("formatVersion") ? value : typeof value}`];
  }
  return Object.entries(value).flatMap(([name, field]) => fieldsOf(`${path}.${name}`, field));
}

/** The exit code and the JSON fields of each command that needs no cluster. */
export async function listAnswers(program: string): Promise<string[]> {
  const graph = fixture("mixed.csv");
  const one = ["--workers", "1"];
  const plan = temporaryFile("plan.yaml", `budgets: 5\ntimeLimit: 1h\ngraphs: [${JSON.stringify(graph)}]\n`);
  const falseResult = temporaryFile("false.json", JSON.stringify({ budget: 0, upperBound: 1, policy: [] }));
  const calls = {
    solve: ["solve", graph, "-k", "5", "--quiet", ...one],
    "solve out of time": ["solve", graph, "-k", "5", "--time-limit", "0", ...one],
    "solve by the paper": ["solve", graph, "-k", "5", "--method", "paper", ...one],
    curve: ["curve", graph, "--budgets", "0,5", ...one],
    block: ["block", graph, "--target", "6", ...one],
    "block infeasible": ["block", graph, "--target", "2", "--protect", released("many-protected.txt"), ...one],
    clique: ["clique", graph, ...one],
    info: ["info", graph],
    verify: ["verify", graph, released("solve.cert")],
    "verify false": ["verify", graph, falseResult],
    campaign: ["campaign", plan, ...one],
    "bad usage": ["solve", graph],
    "bad input": ["info", newPath("missing.csv")],
  };
  const env = { INTERDICT_DEBUG: "1" };
  const facts = [];
  for (const [name, args] of Object.entries(calls)) {
    const { code, stdout, stderr } = await startNode([program, ...args, "--json"], { env }).finished;
    if (name === "solve" && stderr) facts.push("INTERDICT_DEBUG adds to standard error");
    facts.push(`${name} exits with ${code}`, ...(stdout ? fieldsOf(name, JSON.parse(stdout)) : []));
  }
  return distinct(facts);
}

/** Waits until the page shows a sample of the metric `ready`. */
async function listMetrics(port: number, ready: string): Promise<string[]> {
  const page = await until(async () => {
    const text = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
    return text.includes(`\n${ready}{`) && text;
  });
  const typeOf = (name: string) => new RegExp(`^# TYPE ${name} (\\w+)`, "m").exec(page)[1];
  return Array.from(
    page.matchAll(/^(interdict_\w+)\{(.*)\}/gm),
    ([, name, labels]) => `${typeOf(name)} ${name}{${labels.split(",").sort()}}`,
  );
}

/** The metrics, the status and the exit codes of a node and of runs that are under way on a server of their own. */
export async function listCluster(program: string): Promise<string[]> {
  const { url } = await testServer({ config: "authorization { token: sesame }" });
  const [nodePort, runPort] = await freePorts(2);
  const start = (args: string[], more = {}) =>
    startNode([program, ...args], { env: { INTERDICT_NATS: url, INTERDICT_NATS_TOKEN: "sesame", ...more } });
  const status = async (...args: string[]) => JSON.parse((await start(["status", "--json", ...args]).finished).stdout);
  const folder = temporaryFolder();
  const [graph, plan] = ["graph.clq", "plan.yaml"].map((name) => join(folder, name));
  writeFileSync(graph, dimacsText(randomGraph(30, 0.5, 1)));
  writeFileSync(plan, "budgets: 3\ngraphs: [graph.clq]\n");

  // There is no separator, so the runs wait for as long as it takes to look at them.
  const node = start(["branch"], { INTERDICT_METRICS: `${nodePort}` });
  const campaign = start(["campaign", plan, "--metrics", `${runPort}`]);
  const solve = start(["solve", graph, "-k", "3"], { INTERDICT_RUN: "monday" });
  const facts = [
    ...(await listMetrics(nodePort, "interdict_node_workers")),
    ...(await listMetrics(runPort, "interdict_lower_bound")),
  ];
  await solve.waitFor(/No separator node is alive/);
  const running = await until(async () => {
    const seen = await status("--run", "monday");
    return seen.runs[0].lowerBound !== undefined && seen;
  });
  facts.push(...fieldsOf("status", running), ...running.queues.map(({ role }) => `status has a queue for ${role}`));
  for (const [name, { child, finished }, signal] of [
    ["solve", solve, "SIGINT"],
    ["campaign", campaign, "SIGTERM"],
    ["a node", node, "SIGTERM"],
  ] as const) {
    child.kill(signal);
    facts.push(`${name} exits with ${(await finished).code} on ${signal}`);
  }
  facts.push(...fieldsOf("status", await status("--run", "monday")));
  const refused = await start(["status"], { INTERDICT_NATS_TOKEN: "barley" }).finished;
  return distinct([...facts, `a refused login exits with ${refused.code}`]);
}
