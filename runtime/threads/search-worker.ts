// The entry point of a `SearchThread`.

import { parentPort } from "node:worker_threads";
import { UNINTERRUPTED } from "../../core/kernel/control.js";
import { Kernel } from "../../core/kernel/kernel.js";
import { lastClique } from "../../core/kernel/search.js";
import { PARAMETERS } from "../../core/parameters.js";
import { WALL_METER } from "../clock.js";
import type { SearchRequest } from "./search-thread.js";

let kernel: Kernel | undefined;

function cliqueAbove({ graph, level, policy }: SearchRequest): number[] | undefined {
  kernel ??= new Kernel(graph, new Float64Array(graph.vertices), 0, WALL_METER, PARAMETERS.kernel);
  const point = kernel.scratch.setPolicy(policy);
  const { cliques, clear, finished } = kernel.search.sweep(
    point,
    { goal: "integer", level, maxCliques: 1, oneLevel: true },
    UNINTERRUPTED,
  );
  const { presence } = point;
  if (cliques.length > 0) return [...lastClique(cliques)].filter((v) => presence[v] > 0);
  if (clear && finished) return undefined;
  throw new Error("The clique search ended without an answer.");
}

parentPort?.on("message", (request: SearchRequest) => parentPort?.postMessage(cliqueAbove(request)));
