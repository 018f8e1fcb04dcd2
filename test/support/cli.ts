import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { childEnvironment } from "./environment.js";

export const INTERDICT = fileURLToPath(new URL("../../dist/interdict.cjs", import.meta.url));

export interface RunOptions {
  /** Standard input, which is closed after it. `null` leaves it open. */
  readonly input?: string | Uint8Array | null;
  /** Shell commands that come first, such as `ulimit`. */
  readonly shell?: string;
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
}

export interface Outcome {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
  readonly seconds: number;
}

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly finished: Promise<Outcome>;
  /** Resolves once standard error matches, and rejects if the process ends first. */
  waitFor(pattern: RegExp): Promise<void>;
}

/** Starts Node inside a test. A process that outlives the test is killed. */
export function startNode(args: readonly string[], { input = "", cwd, env, shell }: RunOptions = {}): Running {
  const started = performance.now();
  const [program, ...rest] = [
    ...(shell ? ["bash", "-c", `${shell}; exec "$@"`, "bash"] : []),
    process.execPath,
    ...args,
  ];
  const child = spawn(program, rest, { cwd, env: childEnvironment(env) });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  // A command that refuses its arguments does not read its input.
  child.stdin.on("error", () => {});
  if (input !== null) child.stdin.end(input);
  const finished = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) =>
      resolve({ code, signal, ...output, seconds: (performance.now() - started) / 1000 }),
    );
  });
  const waitFor = (pattern: RegExp) =>
    new Promise<void>((resolve, reject) => {
      const look = () => pattern.test(output.stderr) && resolve();
      look();
      child.stderr.on("data", look);
      finished.then(
        () => reject(new Error(`The process ended without printing ${pattern}:\n${output.stderr}`)),
        reject,
      );
    });
  return { child, finished, waitFor };
}

export function startCli(args: readonly string[], options?: RunOptions): Running {
  return startNode([INTERDICT, ...args], options);
}

export function runCli(args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return startCli(args, options).finished;
}

/** Runs a command with `--json` and returns the object. Any exit code but 0 is an error. */
export async function runJson(args: readonly string[], options?: RunOptions) {
  const { code, stdout, stderr } = await runCli([...args, "--json"], options);
  if (code !== 0) throw new Error(`interdict ${args.join(" ")} ended with code ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** A folder that is removed when the test ends. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "interdict-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function temporaryFile(name: string, content: string | Uint8Array): string {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}
