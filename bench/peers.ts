import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Graph } from "../app/index.js";

export interface Answer {
  /** The clique number. */
  readonly size: number;
  readonly seconds: number;
}

/** Another program that finds maximum cliques. */
export interface Peer {
  readonly name: string;
  /** The environment variable that holds the path of its executable. */
  readonly variable: string;
  /** Writes the graph into `folder` in the peer's format, and returns the arguments that make it search there. */
  prepare(graph: Graph, folder: string): string[];
  /** `seconds` is what the whole process took. */
  parse(output: string, seconds: number): Answer | undefined;
}

function writeDimacs({ vertices, edges, offsets, neighbours }: Graph, folder: string): string {
  const lines = [`p edge ${vertices} ${edges}\n`];
  for (let v = 0; v < vertices; v++) {
    for (const u of neighbours.subarray(offsets[v], offsets[v + 1])) if (u < v) lines.push(`e ${v + 1} ${u + 1}\n`);
  }
  const path = join(folder, "graph.clq");
  writeFileSync(path, lines.join(""));
  return path;
}

export const MOMC: Peer = {
  name: "MoMC",
  variable: "MOMC",
  prepare: (graph, folder) => [writeDimacs(graph, folder)],
  parse(output) {
    const match = /Max_CLQ (\d+) Branching -?\d+ Time +([\d.]+)/.exec(output);
    return match ? { size: Number(match[1]), seconds: Number(match[2]) } : undefined;
  },
};

export const MC_BRB: Peer = {
  name: "MC-BRB",
  variable: "MC_BRB",
  prepare({ vertices, edges, offsets, neighbours }, folder) {
    const degrees = new Uint32Array(3 + vertices);
    degrees.set([Uint32Array.BYTES_PER_ELEMENT, vertices, 2 * edges]);
    for (let v = 0; v < vertices; v++) degrees[3 + v] = offsets[v + 1] - offsets[v];
    writeFileSync(join(folder, "b_degree.bin"), degrees);
    writeFileSync(join(folder, "b_adj.bin"), neighbours.slice(0, 2 * edges));
    return ["MC-BRB", folder];
  },
  parse(output) {
    const match = /Maximum Clique Size: (\d+),.* Total Time: ([\d,]+)/.exec(output);
    return match ? { size: Number(match[1]), seconds: Number(match[2].replaceAll(",", "")) / 1e6 } : undefined;
  },
};

export const CLIQUER: Peer = {
  name: "cliquer",
  variable: "CLIQUER",
  prepare: (graph, folder) => ["--unweighted", "--quiet", "--quiet", writeDimacs(graph, folder)],
  parse(output, seconds) {
    const match = /^size=(\d+),/m.exec(output);
    return match ? { size: Number(match[1]), seconds } : undefined;
  },
};

/** The peer's answer, or undefined at the time limit. Its exit code means nothing: MoMC's is 1 on success. */
export function ask(peer: Peer, command: string, args: string[], timeLimit: number): Answer | undefined {
  const started = performance.now();
  const timeout = Math.ceil(1000 * timeLimit);
  const { error, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", timeout, killSignal: "SIGKILL" });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return undefined;
  if (error) throw new Error(`${peer.name} did not run: ${error.message}`);
  const answer = peer.parse(stdout, (performance.now() - started) / 1000);
  if (!answer) throw new Error(`${peer.name} gave no clique number: ${(stdout + stderr).trim().slice(-200)}`);
  return answer;
}
