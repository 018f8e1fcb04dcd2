import { createHash } from "node:crypto";
import type { Stages } from "../stages.js";
import type { Adjacency } from "./adjacency.js";
import type { Labels, VertexNames } from "./labels.js";

/** Where a graph came from, and what was changed on the way in. */
export interface GraphSource {
  readonly name: string;
  readonly format: string;
  /** Whole sentences for the user: what was dropped, ignored or assumed. */
  readonly notes: string[];
  /** Those of the notes that are doubts, and could change an answer. */
  readonly warnings?: string[];
  /** The flags that chose among the file's rows and pairs. */
  readonly filters?: readonly string[];
  /** The path of the table of nodes that was read with it. */
  readonly nodes?: string;
  readonly loops: number;
  /** Rows that named an edge again, in either direction. */
  readonly repeats: number;
}

export interface Graph extends Adjacency {
  readonly labels: Labels;
  /** Present if the file gives vertices names as well as ids. They are for display, and not part of the hash. */
  readonly names?: VertexNames;
  /** The other columns of a table of nodes, by their headings. They too are only for display. */
  readonly attributes?: ReadonlyMap<string, VertexNames>;
  /** Depends on the labels and the set of edges, and on nothing else. */
  readonly sha256: string;
  readonly source: GraphSource;
}

export interface GraphSummary {
  readonly vertices: number;
  readonly edges: number;
  readonly sha256: string;
}

export function summarise(graph: Graph): GraphSummary {
  return { vertices: graph.vertices, edges: graph.edges, sha256: graph.sha256 };
}

/** The bytes of one stage. */
const HASH_STEP = 2 ** 22;
const BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

/** The hash that docs/formats.md specifies. Certificates hold it, so these bytes must not change. */
export function* hashGraph(adjacency: Adjacency, labels: Labels): Stages<string> {
  const { numbers, text } = labels;
  const sizes = Uint32Array.of(adjacency.vertices, adjacency.edges, numbers.length);
  const hash = createHash("sha256").update("clique-interdiction graph 1\n");
  const parts = [sizes, numbers, text.offsets, text.bytes, adjacency.offsets, adjacency.neighbours];
  const total = parts.reduce((sum, part) => sum + part.byteLength, 0);
  let done = 0;
  for (const part of parts) {
    for (let at = 0; at < part.byteLength; at += HASH_STEP) {
      const bytes = Buffer.from(part.buffer, part.byteOffset + at, Math.min(HASH_STEP, part.byteLength - at));
      hash.update(BIG_ENDIAN && part instanceof Uint32Array ? Buffer.from(bytes).swap32() : bytes);
      done += bytes.length;
      yield done / total;
    }
  }
  return hash.digest("hex");
}
