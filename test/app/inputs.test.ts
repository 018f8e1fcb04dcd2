import { parse } from "csv-parse/sync";
import { MultiGraph } from "graphology";
import { expect, test } from "vitest";
import { InputError, solve } from "../../app/index.js";
import { toCsv } from "../../io/report/csv.js";
import { newPath } from "../core/certificate/files.js";
import { interdictionOptimum } from "../support/brute-force.js";
import { runCli, startNode, temporaryFile } from "../support/cli.js";
import { dimacsText, edgesOf, randomGraph } from "../support/graphs.js";

test("a path, edges and a graphology graph are the same graph, with the same optimum", async () => {
  const graph = randomGraph(14, 0.6, 1);
  const edges = edgesOf(graph);
  const network = new MultiGraph();
  for (const [u, v] of edges) network.mergeDirectedEdge(v, u);
  network.mergeUndirectedEdge(...edges[0]);
  network.mergeEdge(3, 3);
  const path = temporaryFile("graph.txt", edges.map((edge) => edge.join(" ")).join("\n"));
  const expected = { graph: { sha256: graph.sha256 }, status: "optimal", upperBound: interdictionOptimum(graph, 3) };
  const inputs = [path, edges, new Set(edges.map(([u, v]) => [`${v}`, u] as const)), network, Promise.resolve(graph)];
  for (const result of await Promise.all(inputs.map((input) => solve(input, { budget: 3, workers: 1 })))) {
    expect(result).toMatchObject(expected);
  }
  network.addNode("alone");
  expect((await solve(network, { budget: 0, workers: 1 })).graph.vertices).toBe(15);
});

test.for([[null], [7], [{}], [[[1]]], [[[1, null]]], [[1, 2]], [["ab"]], [[[1, Number.NaN]]]])(
  "%j is no graph",
  async ([input]) => {
    await expect(solve(input as never, { budget: 1, workers: 1 })).rejects.toThrow(InputError);
  },
);

test.for([{ costs: null }, { costs: 5 }, { costs: [[1]] }, { protect: 5 }, { protect: null }])(
  "%j is refused as bad input",
  async (options) => {
    await expect(solve([[1, 2]], { budget: 1, workers: 1, ...(options as object) })).rejects.toThrow(InputError);
  },
);

test("solves at once, however they end, leave no thread, handle or memory behind", async () => {
  const program = `
    import { block, curve, readGraph, solve, verify } from "clique-interdiction";
    const [path, certificate] = process.argv.slice(1);
    const shared = new AbortController();
    const graphs = [];
    async function round() {
      const graph = await readGraph(path);
      graphs.push(new WeakRef(graph));
      const options = { workers: 1, signal: shared.signal };
      const outcomes = await Promise.allSettled([
        solve(graph, { ...options, budget: 4, certificate }).then(() => verify(graph, certificate, options)),
        curve(graph, { ...options, budgets: [1, 4] }),
        block(graph, { ...options, target: 2, timeLimit: 0 }),
        solve(graph, { ...options, budget: 4, onProgress() { throw new Error("mine"); } }),
      ]);
      return outcomes.map(({ value, reason }) => value?.valid ?? value?.status ?? reason.message);
    }
    async function held() {
      // V8 frees dead buffers in the background, and has stopped counting them only by the next collection.
      for (let i = 0; i < 2; i++) {
        await new Promise((resolve) => setTimeout(resolve));
        gc();
      }
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    }
    const answers = [await round()];
    const before = await held();
    for (let i = 0; i < 3; i++) answers.push(await round());
    const grownBytes = (await held()) - before;
    const { getEventListeners } = await import("node:events");
    console.log(JSON.stringify({
      answers,
      grownBytes,
      graphs: graphs.filter((graph) => graph.deref()).length,
      threads: process.report.getReport().workers.length,
      listeners: getEventListeners(shared.signal, "abort").length,
    }));`;
  const files = [temporaryFile("graph.clq", dimacsText(randomGraph(20, 0.6, 1))), newPath()];
  const { code, stdout, stderr } = await startNode(["--expose-gc", "--input-type=module", "--eval", program, ...files])
    .finished;
  expect([code, stderr]).toEqual([0, ""]);
  const { grownBytes, ...left } = JSON.parse(stdout);
  const answers = Array(4).fill([true, "optimal", "time-limit", "mine"]);
  expect(left).toEqual({ answers, graphs: 0, threads: 0, listeners: 0 });
  expect(grownBytes).toBeLessThan(2e6);
});

/** The readers refuse other control characters in a label, but let those of formatting through. */
const LABELS = ["a\u2066b", "a\tb", "x\u2028y", "b\u202ec", "d\u{e0041}e", "=1+1", "@SUM(A1)", '+"x",y', "-2;=3"];
const UNPRINTABLE = /(?!\r?\n)[\p{Cc}\p{Cf}\u2028]/u;

function hostileFile(name = "graph\x1b[31m.json"): string {
  const links = LABELS.flatMap((source, i) => LABELS.slice(0, i).map((target) => ({ source, target })));
  return temporaryFile(name, JSON.stringify({ nodes: LABELS.map((id) => ({ id })), links }));
}

test("control characters in labels and file names reach no terminal, and JSON keeps the labels exactly", async () => {
  const graph = hostileFile();
  const certificate = newPath("proof\x1b.cert");
  const protect = temporaryFile("protect.txt", `${LABELS[0]}\n${LABELS[3]}\n`);
  const result = temporaryFile(
    "result.json",
    JSON.stringify({ budget: 0, status: "optimal", lowerBound: 1, upperBound: 1, policy: [] }),
  );
  const run = async (code: number, command: string, ...flags: string[]) => {
    const outcome = await runCli([command, graph, ...flags]);
    expect(outcome.code, outcome.stderr).toBe(code);
    expect(outcome.stdout + outcome.stderr).not.toMatch(UNPRINTABLE);
    return outcome.stdout;
  };
  const [summary, json] = await Promise.all([
    run(0, "solve", "-k", "100%", "--workers", "1"),
    run(0, "solve", "-k", "100%", "--workers", "1", "--json", "--certificate", certificate),
    run(0, "clique", "--workers", "1"),
    run(0, "info"),
    run(0, "info", "--json"),
    run(0, "block", "--target", "1", "--workers", "1", "--protect", protect),
    run(2, "solve", "-k", "1", "--workers", "1", "--protect", temporaryFile("\x1b.txt", "\x1b[1m\n")),
    run(1, "verify", result),
  ]);
  expect(summary).toContain("b\\u{202e}c");
  expect(JSON.parse(json).policy.toSorted()).toEqual(LABELS.toSorted());
  await run(0, "verify", certificate, "--json");
});

test("a label with an escape sequence is refused in words that do not hold it", async () => {
  const { code, stderr } = await runCli(["info", temporaryFile("graph.csv", "a,b\nb,c\nc,\x1b[2J\n")]);
  expect(code).toBe(2);
  expect(stderr).not.toMatch(UNPRINTABLE);
});

test("no cell of curve --csv is a formula, and the policies can be read back", async () => {
  const { stdout } = await runCli(["curve", hostileFile(), "--budgets", "0,1,100%", "--csv", "--workers", "1"]);
  expect(stdout).not.toMatch(UNPRINTABLE);
  const rows: Record<string, string>[] = parse(stdout, { columns: true });
  expect(rows.flatMap(Object.values).filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  expect(rows.map(({ upperBound }) => upperBound)).toEqual(["9", "8", "0"]);
  expect(JSON.parse(rows[2].policy).toSorted()).toEqual(LABELS.toSorted());
});

test("text that would be a formula gets an apostrophe, and numbers do not", () => {
  expect(toCsv([["=1", " +1", "-1", "@a", "\tb", -1, 'a"b']])).toBe(`'=1,' +1,'-1,'@a,"'\tb",-1,"a""b"\r\n`);
});
