import { expect, test } from "vitest";
import { startNode, temporaryFile } from "../../support/cli.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";

const LIBRARY = new URL("../../../dist/index.js", import.meta.url).href;

// In a process of its own, since a loop that never yields would also stop the test's time-out.
test("a curve ends when its time limit passes while its thread is busy", async () => {
  const graph = temporaryFile("hard.clq", dimacsText(randomGraph(300, 0.9, 1)));
  const script = `
    const { curve } = await import(${JSON.stringify(LIBRARY)});
    const startedAt = performance.now();
    const onProgress = () => { while (performance.now() < startedAt + 1100); };
    const options = { budgets: [10, 20, 30], workers: 1, timeLimit: 1, startedAt, onProgress };
    console.log((await curve(${JSON.stringify(graph)}, options)).status);`;
  expect((await startNode(["--input-type=module", "--eval", script]).finished).stdout).toBe("time-limit\n");
});
