import { coreSize, type OrderedGraph } from "../../core/graph/ordered.js";
import { ArrivingGraph, blocksFor } from "../../proto/graph-blocks.js";
import { decode, GraphOutline, RejectedMessage } from "../../proto/index.js";
import { rejectUnless } from "../../proto/validate.js";
import { BlockFiles } from "./block-files.js";

const MOST_GRAPHS = 2;
/** Blocks that are asked for before the first of them has come. */
const BLOCKS_AHEAD = 3;

/** A coordinator, as the source of its graph. */
export interface GraphSource {
  outline(): Promise<Uint8Array>;
  /** `wanted` is how many blocks the node is fetching, for the coordinator's progress line. */
  block(block: number, wanted: number): Promise<Uint8Array>;
}

/** One graph, as far as it has been needed. */
class Download {
  private arriving: ArrivingGraph | undefined;
  /** A graph of one block is not worth a file. */
  private files: BlockFiles | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly name: string) {}

  get bytes(): number {
    const graph = this.arriving?.graph;
    return graph ? 4 * graph.edges + 10 * graph.vertices : 0;
  }

  /** Calls take turns, so each block is fetched once. */
  core(level: number, source: GraphSource): Promise<OrderedGraph> {
    const turn = this.last.then(() => this.extend(level, source));
    this.last = turn.catch(() => {});
    return turn;
  }

  async drop(): Promise<void> {
    await this.files?.drop();
  }

  private async extend(level: number, source: GraphSource): Promise<OrderedGraph> {
    this.arriving ??= new ArrivingGraph(decode(GraphOutline, await source.outline()));
    const { arriving } = this;
    const { graph, outline } = arriving;
    const wanted = blocksFor(outline, coreSize(graph, level));
    if (outline.blockEnds.length > 1) this.files ??= new BlockFiles(this.name);
    const ask = (block: number): Promise<Uint8Array> => {
      const fetch = (): Promise<Uint8Array> => source.block(block, wanted);
      const bytes = this.files?.get(block, fetch) ?? fetch();
      // Nobody waits for it if an earlier block fails.
      bytes.catch(() => {});
      return bytes;
    };
    for (const ahead: Promise<Uint8Array>[] = []; arriving.blocks < wanted; ) {
      while (ahead.length < Math.min(BLOCKS_AHEAD, wanted - arriving.blocks))
        ahead.push(ask(arriving.blocks + ahead.length));
      const [bytes] = await Promise.all(ahead.splice(0, 1));
      try {
        arriving.take(bytes);
      } catch (error) {
        if (!(error instanceof RejectedMessage)) throw error;
        arriving.take(await source.block(arriving.blocks, wanted));
      }
    }
    return graph;
  }
}

/** The graphs that a node used last. Its threads share one copy of each, and it has only the cores that they asked for. */
export class GraphCache {
  private readonly graphs = new Map<string, Download>();

  /** An earlier graph is kept only if it takes no more than `spareBytes`. */
  constructor(private readonly spareBytes: number) {}

  async get(name: string, level: number, source: GraphSource): Promise<OrderedGraph> {
    rejectUnless(/^[0-9a-f]{64}$/.test(name), "the graph's name is no hash");
    const download = this.graphs.get(name) ?? new Download(name);
    this.graphs.delete(name);
    for (const [other, earlier] of this.graphs) {
      if (this.graphs.size < MOST_GRAPHS && earlier.bytes <= this.spareBytes) continue;
      this.graphs.delete(other);
      void earlier.drop();
    }
    this.graphs.set(name, download);
    return download.core(level, source);
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.graphs.values(), (download) => download.drop()));
  }
}
