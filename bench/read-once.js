// Reads the graph at the given path with the built library, and prints its size and the seconds that reading took.
import { readGraph } from "../dist/index.js";

const started = performance.now();
const before = process.cpuUsage();
const { vertices, edges } = await readGraph(process.argv[2]);
const seconds = (performance.now() - started) / 1000;
const { user, system } = process.cpuUsage(before);
console.log(JSON.stringify({ vertices, edges, seconds, cpuSeconds: (user + system) / 1e6 }));
