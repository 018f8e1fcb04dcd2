// Reads the graph at the given path, finds its clique number on this thread as a separator node does,
// and prints the seconds that each step after reading took. The `clique` suite bundles and runs it.

import { orderGraph } from "../core/graph/ordering.js";
import { UNINTERRUPTED } from "../core/kernel/control.js";
import { Kernel } from "../core/kernel/kernel.js";
import { CountingMeter } from "../core/meter.js";
import { PARAMETERS } from "../core/parameters.js";
import { readGraph } from "../io/formats/read.js";

const input = await readGraph(process.argv[2]);
const costs = new Float64Array(input.vertices).fill(1);
const started = performance.now();
const { graph } = orderGraph(input);
const ordering = (performance.now() - started) / 1000;
const { search, scratch } = new Kernel(graph, costs, 1, new CountingMeter(), PARAMETERS.kernel);
const { level, finished, clear } = search.largest(scratch, { level: 0 }, UNINTERRUPTED);
const seconds = (performance.now() - started) / 1000;
if (!finished || !clear) throw new Error("The clique search ended without an answer.");
console.log(JSON.stringify({ size: level, seconds, ordering }));
