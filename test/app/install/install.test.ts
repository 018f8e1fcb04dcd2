import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { npm, pack, projectWith, ROOT, repository, run } from "./support.js";

/** The oldest line that is supported, and the newest with long-term support. */
const NODE_LINES = [20, 26];
/** An install builds the package and may download its dependencies. This catches a hang, and no more. */
const timeout = 900_000;

// A space in the path finds quoting that is missing.
const folder = mkdtempSync(join(tmpdir(), "interdict install-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }), timeout);

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const tarball = once(() => pack(join(folder, "packed")));
const fromTarball = once(async () => projectWith(join(folder, "from tarball"), await tarball()));
const fromGit = once(async () => projectWith(join(folder, "from git"), await repository(join(folder, "repository"))));

const packageIn = (project: string) => join(project, "node_modules", "clique-interdiction");

const SOLVE = ["solve", "graph.csv", "-k", "1", "--json"];
const SOLVED = { status: "optimal", cliqueNumber: 4, upperBound: 3, policy: ["d"] };
const USED = { policy: ["d"], upperBound: 3, valid: true, curveValues: [4, 3, 2], costs: [3, 5], cliqueNumber: 4 };

describe.each([["the tarball", fromTarball], ...(process.env.TEST_QUICK ? [] : [["a git URL", fromGit] as const])])(
  "an empty project that installs %s",
  { timeout },
  (_, installed) => {
    test("solves with the command", async () => {
      const project = await installed();
      expect(JSON.parse(await run(join(project, "node_modules/.bin/interdict"), SOLVE, project))).toMatchObject(SOLVED);
    });

    test("solves by import, and its process then ends", async () => {
      const project = await installed();
      expect(JSON.parse(await run(process.execPath, ["use.mjs"], project))).toEqual(USED);
      expect(readFileSync(join(project, "report.html"), "utf8")).toContain("from 4 to 3");
    });

    test.each([
      ["as Node resolves them", ["--module", "nodenext"]],
      ["as a bundler resolves them", ["--module", "esnext", "--moduleResolution", "bundler"]],
    ])("has types that pass a strict check %s, with no other package of types", async (_, resolution) => {
      const flags = [
        "--noEmit",
        "--strict",
        "--exactOptionalPropertyTypes",
        "--skipLibCheck",
        "false",
        "--target",
        "es2022",
      ];
      const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
      expect(await run(process.execPath, [tsc, ...flags, ...resolution, "typed.mts"], await installed())).toBe("");
    });
  },
);

describe("the tarball", { timeout }, () => {
  test("holds the built package, the manual and the examples, and nothing to build or run on install", async () => {
    const installed = packageIn(await fromTarball());
    const names = readdirSync(installed);
    expect(names).toEqual(expect.arrayContaining(["LICENSE", "dist", "docs", "examples"]));
    expect(names.filter((name) => ["app", "core", "scripts", "test", "bench"].includes(name))).toEqual([]);
    const { scripts } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    expect(Object.keys(scripts).filter((name) => /^(pre|post)?install$/.test(name))).toEqual([]);
  });

  test("holds only what is listed here, whatever else lies in a checkout", async () => {
    const allowed = [
      /^(package\.json|README\.md|LICENSE)$/,
      /^dist\/([\w-]+\.c?js|chunks\/[\w-]+\.js|types\/.*\.d\.ts|licenses\/[\w.]+\.txt)$/,
      /^docs\/[\w-]+\.(md|png|svg)$/,
      /^deploy\/(Dockerfile(\.dockerignore)?|compose\.yaml|kustomization\.yaml|local-cluster\.js|nats\.conf|slurm\.sbatch)$/,
      /^deploy\/kubernetes\/(branch|campaign|heuristic|nats|separator)\.yaml$/,
      /^examples\/(campaign\.yaml|harbour\.csv|from_networkx\.py)$/,
      /^examples\/fleet\/(boats\.csv|costs\.csv|protected\.txt|sightings\.csv|suspects\.txt)$/,
    ];
    const listing = await run("tar", ["--list", "--file", await tarball()], folder);
    const names = listing
      .trim()
      .split("\n")
      .map((name) => name.replace(/^package\//, ""));
    expect(names.filter((name) => !allowed.some((pattern) => pattern.test(name)))).toEqual([]);
    expect(allowed.filter((pattern) => !names.some((name) => pattern.test(name)))).toEqual([]);
  });

  test("solves from a script given on the command line, whose flags its threads must not inherit", async () => {
    const script =
      'import { solve } from "clique-interdiction"; console.log(JSON.stringify(await solve("graph.csv", { budget: 1 })))';
    const printed = await run(process.execPath, ["--input-type=module", "--eval", script], await fromTarball());
    expect(JSON.parse(printed)).toMatchObject(SOLVED);
  });

  test("has no code that could start a program, but that with which the command starts itself again", async () => {
    const dist = join(packageIn(await fromTarball()), "dist");
    const scripts = readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((name) => /\.c?js$/.test(name));
    expect(scripts).toEqual(expect.arrayContaining(["worker.js", "interdict.js", "index.js"]));
    expect(scripts.filter((name) => readFileSync(join(dist, name), "utf8").includes("child_process"))).toEqual([
      expect.stringMatching(/^chunks.restart-/),
    ]);
  });

  test("installs globally", async () => {
    const [project, prefix] = [await fromTarball(), join(folder, "prefix")];
    await npm(folder, "install", "--global", "--prefix", prefix, await tarball());
    const printed = await run(join(prefix, "bin/interdict"), [...SOLVE, "--report", "global.html"], project);
    expect(JSON.parse(printed)).toMatchObject(SOLVED);
    expect(existsSync(join(project, "global.html"))).toBe(true);
  });

  test.each(NODE_LINES)("runs on Node %i, with no shell and no other program", async (line) => {
    const project = await fromTarball();
    const node = process.versions.node.startsWith(`${line}.`)
      ? process.execPath
      : join(await projectWith(join(folder, `node ${line}`), `node@${line}`), "node_modules/node/bin/node");
    const alone = (...args: string[]) => run(node, ["--require", "./no-programs.cjs", ...args], project, { PATH: "" });
    expect(await alone("--version")).toMatch(new RegExp(`^v${line}\\.`));
    await expect(alone("--eval", "child_process.execSync('echo')")).rejects.toThrow("echo was started");
    expect(JSON.parse(await alone(join(packageIn(project), "dist/interdict.js"), ...SOLVE))).toMatchObject(SOLVED);
    expect(JSON.parse(await alone("use.mjs"))).toEqual(USED);
  });
});
