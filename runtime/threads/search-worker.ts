// The entry point of a `SearchThread`.

import { parentPort, workerData } from "node:worker_threads";
import { adoptModule } from "../../core/graph/wasm.js";
import { Kernel } from "../../core/kernel/kernel.js";
import { lastClique, sweep } from "../../core/kernel/search.js";
import type { SearchRequest } from "./search-thread.js";

let kernel: Kernel | undefined;

function cliqueAbove({ graph, level, policy }: SearchRequest): number[] | undefined {
  kernel ??= new Kernel(graph, new Float64Array(0), 0);
  kernel.setPolicy(policy);
  const { cliques, clear, finished } = sweep(kernel, { goal: "integer", level, maxCliques: 1 });
  const { presence } = kernel;
  if (cliques.length > 0) return [...lastClique(cliques)].filter((v) => presence[v] > 0);
  if (clear && finished) return undefined;
  throw new Error("The clique search ended without an answer.");
}

adoptModule("#kernel", workerData);
parentPort?.on("message", (request: SearchRequest) => parentPort?.postMessage(cliqueAbove(request)));
