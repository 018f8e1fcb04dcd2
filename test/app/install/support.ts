import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const CONSUMER = fileURLToPath(new URL("consumer", import.meta.url));

/** What a fresh clone lacks, and what no build needs. */
const LEFT_OUT = /^(\.git|node_modules|dist|test|bench|proto[\\/]generated|.*\.tgz)$/;

/** What a checkout that has been used may hold. */
const STRAYS = [
  "deploy/.env",
  "deploy/passwords.env",
  "deploy/server-key.pem",
  "deploy/secret.yaml",
  "examples/campaign.results.csv",
];

/** `npm test` and git's hooks leave variables that would point a child back at this checkout. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_\w*prefix|npm_package_.*|GIT_(DIR|INDEX_FILE|WORK_TREE))$/i.test(name),
  ),
);

export async function run(program: string, args: readonly string[], cwd: string, env = ENVIRONMENT): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 24 })).stdout;
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${(error as { stdout?: string }).stdout ?? ""}`);
  }
}

export function npm(cwd: string, ...args: string[]): Promise<string> {
  const script = process.env.npm_execpath;
  const flags = [...args, "--prefer-offline", "--no-audit", "--no-fund", "--no-update-notifier"];
  return script?.endsWith("npm-cli.js") ? run(process.execPath, [script, ...flags], cwd) : run("npm", flags, cwd);
}

/** The working tree as a clone would have it. Building there leaves the dist/ that other tests run from alone. */
function copySources(folder: string): string {
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !LEFT_OUT.test(relative(ROOT, path)) });
  return folder;
}

/** Runs `npm pack`, with its build, and returns the tarball's path. */
export async function pack(folder: string): Promise<string> {
  symlinkSync(join(ROOT, "node_modules"), join(copySources(folder), "node_modules"), "junction");
  for (const name of STRAYS) writeFileSync(join(folder, name), "a password, or someone's results");
  await npm(folder, "pack");
  return join(folder, readdirSync(folder).find((name) => name.endsWith(".tgz")) ?? "no tarball");
}

/** Commits the sources to a new repository, and returns its URL. */
export async function repository(folder: string): Promise<string> {
  copySources(folder);
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  for (const command of [["init"], ["add", "."], ["commit", "--no-verify", "--message", "Sources"]]) {
    await run("git", [...settings.flatMap((setting) => ["-c", setting]), ...command], folder);
  }
  return `git+${pathToFileURL(folder)}`;
}

/** Installs into an empty project, and then gives that the programs of a user. */
export async function projectWith(folder: string, ...packages: string[]): Promise<string> {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true }));
  await npm(folder, "install", ...packages);
  cpSync(CONSUMER, folder, { recursive: true });
  return folder;
}
