import { expect, test } from "vitest";
import { startNode, temporaryFile } from "../../support/cli.js";

/** Leaves the optimiser with long functions, for each of whose constants it allocates a number. */
const OPTIMISING = `
  const points = Array.from({ length: 1500 }, (_, i) => ({ x: i + 0.5 }));
  const constants = points.map((_, i) => "const c" + i + " = points[" + i + "];").join("");
  const sum = points.map((_, i) => "c" + i + ".x").join("+");
  for (const k of [0, 1, 2, 3]) {
    const f = new Function("points", constants + "return () => " + k + "+" + sum)(points);
    %PrepareFunctionForOptimization(f); f(); f();
    %OptimizeFunctionOnNextCall(f, "concurrent"); f();
  }
  require("node:worker_threads").parentPort.postMessage("busy");
  setInterval(() => {}, 1000);`;

/** With a young heap larger than the old one, a collection is always about to be due. */
const FLAGS = [
  "--allow-natives-syntax",
  "--min-semi-space-size=64",
  "--max-semi-space-size=64",
  "--initial-old-space-size=32",
];

test("threads end in the middle of optimising, alone and together, and the process lives", async () => {
  const script = temporaryFile(
    "end.mjs",
    `import { once } from "node:events";
    import { cachedDataVersionTag } from "node:v8";
    import { Worker } from "node:worker_threads";
    import { endThread } from ${JSON.stringify(new URL("../../../runtime/threads/end-thread.ts", import.meta.url).href)};
    const flags = cachedDataVersionTag();
    async function startAndEnd() {
      const thread = new Worker(${JSON.stringify(OPTIMISING)}, { eval: true, execArgv: [] });
      await once(thread, "message");
      await endThread(thread);
    }
    for (const count of [1, 1, 2, 2]) await Promise.all(Array.from({ length: count }, startAndEnd));
    console.log(cachedDataVersionTag() === flags ? "flags restored" : "flags changed");`,
  );
  const outcome = await startNode([...FLAGS, "--import", "tsx", script]).finished;
  expect(outcome).toMatchObject({ code: 0, stdout: "flags restored\n" });
});
