import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { curve, UnwrittenOutput } from "../../../app/index.js";
import { INTERDICT, runCli, runJson, startCli, startNode, temporaryFile, temporaryFolder } from "../../support/cli.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";
import { HARBOUR } from "./support.js";

test.each([
  [["solve", "-k", "4"], ["report.html"]],
  [["block", "--target", "5"], ["report.html"]],
  [
    ["curve", "--budgets", "4", "--plot", "curve.svg"],
    ["curve.svg", "report.html"],
  ],
])("%j writes its files and nothing else, and still prints its JSON", async (args, files) => {
  const cwd = temporaryFolder();
  expect(await runJson([...args, HARBOUR, "--report", "report.html"], { cwd })).toMatchObject({ status: "optimal" });
  expect(readdirSync(cwd).sort()).toEqual(files);
  for (const name of files) expect(readFileSync(join(cwd, name), "utf8")).toMatch(/(from 7 to|larger than) 5\./);
});

test.each([
  [["--report", "missing/report.html"], "its folder does not exist"],
  [["--plot", "."], "it is a folder"],
  [["--report", ""], "is empty"],
  [["--report", "same", "--plot", "same"], "named twice"],
  [["--report", "graph.txt"], "named twice"],
  [["--plot", "curve.png"], "--plot writes SVG, so give curve.png the ending .svg."],
  [["--report", "report.PDF"], "--report writes HTML"],
])("%j is refused before the solve, and no file changes", async (flags, message) => {
  const cwd = temporaryFolder();
  copyFileSync(HARBOUR, join(cwd, "graph.txt"));
  const { code, stdout, stderr } = await runCli(["curve", "graph.txt", ...flags], { cwd });
  expect({ code, stdout, lines: stderr.trim().split("\n") }).toEqual({
    code: 2,
    stdout: "",
    lines: [expect.stringContaining(message)],
  });
  expect(readdirSync(cwd)).toEqual(["graph.txt"]);
  expect(readFileSync(join(cwd, "graph.txt"))).toEqual(readFileSync(HARBOUR));
});

test("Ctrl-C still writes the report", async () => {
  const graph = temporaryFile("hard.clq", dimacsText(randomGraph(400, 0.9, 1)));
  const report = join(temporaryFolder(), "report.html");
  const running = startCli(["solve", graph, "-k", "20", "--workers", "1", "--report", report]);
  await running.waitFor(/degeneracy/);
  running.child.kill("SIGINT");
  expect((await running.finished).code).toBe(130);
  expect(readFileSync(report, "utf8")).toContain("The run was interrupted, so this is not proven");
});

test("a report that cannot be written at the end loses neither the result nor the plot", async () => {
  const folder = temporaryFolder();
  const doomed = join(folder, "doomed");
  mkdirSync(doomed);
  const files = { report: join(doomed, "report.html"), plot: join(folder, "curve.svg") };
  const onProgress = () => rmSync(doomed, { recursive: true, force: true });
  const error = await curve(HARBOUR, { budgets: [4], workers: 1, onProgress, ...files }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnwrittenOutput);
  expect(error.result.points).toMatchObject([{ upperBound: 5 }]);
  expect(readdirSync(folder)).toEqual(["curve.svg"]);
});

test("the plotting library is loaded only for a report", async () => {
  // V8's coverage lists every file that was loaded.
  const loadsPlot = async (...flags: string[]) => {
    const cwd = temporaryFolder();
    const env = { NODE_V8_COVERAGE: join(cwd, "loaded") };
    await startNode([INTERDICT, "solve", HARBOUR, "-k", "0", "--workers", "1", ...flags], { cwd, env }).finished;
    const lists = readdirSync(env.NODE_V8_COVERAGE).map((name) =>
      readFileSync(join(env.NODE_V8_COVERAGE, name), "utf8"),
    );
    return /node_modules\/(@observablehq|linkedom|d3-)/.test(lists.join());
  };
  expect([await loadsPlot(), await loadsPlot("--report", "report.html")]).toEqual([false, true]);
});
