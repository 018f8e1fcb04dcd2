import { createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { inFolder } from "../folder.js";
import { measure } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const READ_ONCE = fileURLToPath(new URL("../read-once.js", import.meta.url));
const LEAST_SPEED = 50;
const MOST_GROWTH = 12;
const RUNS = 3;
const EDGES_PER_VERTEX = 10;
/** Primes, so that multiplying by one permutes any smaller range. */
const SCATTER = [15_485_863, 32_452_843];

interface Shape {
  readonly name: string;
  /** Of the smaller file. */
  readonly edges: number;
  readonly isNumeric?: boolean;
  readonly start?: string;
  readonly end?: string;
  node?(v: number): string;
  edge(u: number, v: number): string;
}

/** Of one width, so that ten times the edges is ten times the file. */
const person = (v: number): string => `Inés ${v.toString(36).padStart(5, "0")}`;

const SHAPES: Shape[] = [
  { name: "numeric edge list", edges: 1_000_000, isNumeric: true, edge: (u, v) => `${1e6 + u} ${1e6 + v}\n` },
  { name: "CSV with names", edges: 300_000, start: "Source,Target\n", edge: (u, v) => `${person(u)},${person(v)}\n` },
  {
    name: "CSV with quoted names",
    edges: 300_000,
    start: "Source,Target\n",
    edge: (u, v) => `"${person(u)}","${person(v)}"\n`,
  },
  {
    name: "GraphML",
    edges: 200_000,
    start: '<?xml version="1.0"?>\n<graphml><graph edgedefault="undirected">\n',
    end: "</graph></graphml>\n",
    node: (v) => `<node id="${person(v)}"/>\n`,
    edge: (u, v) => `<edge source="${person(u)}" target="${person(v)}"/>\n`,
  },
];

/** A circulant graph, whose size is known, with its rows and its ids scattered as in an unsorted file. */
function* contentOf(shape: Shape, edges: number): Generator<string> {
  const vertices = edges / EDGES_PER_VERTEX;
  const id = (v: number): number => (v * SCATTER[0]) % vertices;
  let text = shape.start ?? "";
  for (let v = 0; shape.node && v < vertices; v++) text += shape.node(v);
  for (let row = 0; row < edges; row++) {
    const edge = (row * SCATTER[1]) % edges;
    const u = Math.floor(edge / EDGES_PER_VERTEX);
    text += shape.edge(id(u), id(u + 1 + (edge % EDGES_PER_VERTEX)));
    if (text.length < 2 ** 20) continue;
    yield text;
    text = "";
  }
  yield text + (shape.end ?? "");
}

interface Reading {
  readonly size: number;
  readonly seconds: number;
  /** Of all threads. Far below `seconds`, it shows that the machine was busy. */
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

/** The fastest of a few runs, each in a process of its own. Adds to `wrong` if one fails or finds another graph. */
async function timeReading(folder: string, shape: Shape, edges: number, wrong: string[]): Promise<Reading> {
  const path = join(folder, "graph");
  await pipeline(contentOf(shape, edges), createWriteStream(path));
  let best = { size: (await stat(path)).size / 1e6, seconds: Number.POSITIVE_INFINITY, cpuSeconds: 0, megabytes: 0 };
  for (let run = 0; run < RUNS; run++) {
    const { ending, stdout, stderr, megabytes } = await measure([path], 300, READ_ONCE);
    const read = ending === 0 ? JSON.parse(stdout) : undefined;
    if (read?.edges !== edges || read.vertices !== edges / EDGES_PER_VERTEX) {
      wrong.push(`${edges} edges gave ${(stdout + stderr).trim() || ending}`);
      break;
    }
    if (read.seconds < best.seconds) best = { ...best, seconds: read.seconds, cpuSeconds: read.cpuSeconds, megabytes };
  }
  return best;
}

async function compareSizes(folder: string, shape: Shape): Promise<Verdict> {
  const wrong: string[] = [];
  const small = await timeReading(folder, shape, shape.edges, wrong);
  const large = await timeReading(folder, shape, 10 * shape.edges, wrong);
  const speed = large.size / large.seconds;
  const growth = { time: large.seconds / small.seconds, memory: large.megabytes / small.megabytes };
  const missed = Object.entries(growth)
    .filter(([, factor]) => factor > MOST_GROWTH)
    .map(([what]) => `over ${MOST_GROWTH} times the ${what}`);
  if (shape.isNumeric && speed < LEAST_SPEED) missed.push(`under ${LEAST_SPEED} MB/s`);
  const cells = {
    "file MB": large.size.toFixed(0),
    seconds: large.seconds.toFixed(2),
    "CPU s": large.cpuSeconds.toFixed(2),
    "MB/s": speed.toFixed(0),
    "peak MB": large.megabytes.toFixed(0),
    "time growth": growth.time.toFixed(1),
    "memory growth": growth.memory.toFixed(1),
  };
  return { cells, data: undefined, missed, wrong };
}

export const reading: Suite<unknown, string> = {
  name: "reading",
  about:
    `\`readGraph\` on generated files with scattered rows and ids, without the time to start Node. Each is the fastest of ${RUNS} runs. ` +
    "Growth is against a file a tenth as large.",
  targets: `Numeric edge lists at ${LEAST_SPEED} MB/s, and a growth of at most ${MOST_GROWTH} in time and memory.`,
  listsRows: true,
  ...inFolder,
  rows: () => SHAPES.map((shape) => ({ name: shape.name, run: (folder) => compareSizes(folder, shape) })),
};
