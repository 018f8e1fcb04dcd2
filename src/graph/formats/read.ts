import { GraphBuilder } from "../builder.js";
import { InputError } from "../errors.js";
import type { Graph } from "../graph.js";
import { detectFormat, refuseUnread } from "./detect.js";
import { readDimacs } from "./dimacs.js";
import { readBytes } from "./input/bytes.js";
import { fileFault } from "./input/faults.js";
import { Lines } from "./input/lines.js";
import { readMatrixMarket } from "./matrix-market.js";
import { readMetis } from "./metis.js";
import { FORMAT_NAMES, type FormatName, isFormatName } from "./names.js";
import type { Reader, ReadOptions } from "./reader.js";
import { readTable } from "./table/table.js";
import { printable, quoted } from "./wording.js";

export type { ReadOptions } from "./reader.js";

const READERS: Record<FormatName, Reader> = {
  dimacs: readDimacs,
  mtx: readMatrixMarket,
  metis: readMetis,
  edgelist: readTable,
  csv: readTable,
  tsv: readTable,
};

function requestedFormat({ format }: ReadOptions): FormatName | undefined {
  if (format === undefined || isFormatName(format)) return format;
  throw new InputError(`--format ${quoted(format)} is not known. Choose from ${FORMAT_NAMES.join(", ")}.`);
}

/**
 * Reads a graph from a file, or from standard input if `path` is "-". A file that is broken, or that could mean
 * more than one graph, rejects with an `InputError`; an aborted `signal` rejects with its reason.
 */
export async function readGraph(path: string, options: ReadOptions = {}): Promise<Graph> {
  const requested = requestedFormat(options);
  options.signal?.throwIfAborted();
  const name = path === "-" ? "standard input" : printable(path);
  const finished = new AbortController();
  const stop = (): void => finished.abort(options.signal?.reason);
  options.signal?.addEventListener("abort", stop);
  try {
    const notes: string[] = [];
    const lines = await Lines.open(readBytes(path, name, finished.signal), name, notes, options.encoding);
    const sample = await lines.sample();
    refuseUnread(name, sample);
    const format = requested ?? detectFormat(path, sample);
    if (READERS[format] !== readTable && (options.columns !== undefined || options.header !== undefined)) {
      const advice = "Leave them out, or pass --format edgelist.";
      throw fileFault(name, `is in the ${format} format, to which --columns and --header do not apply. ${advice}`);
    }
    const builder = new GraphBuilder();
    const outcome = await READERS[format]({ lines, builder, options, notes });
    options.signal?.throwIfAborted();
    const graph = builder.build(name, outcome.format ?? format, notes);
    outcome.check?.(graph);
    return graph;
  } finally {
    // Closes the file wherever reading stopped, even with a read from a silent pipe under way.
    options.signal?.removeEventListener("abort", stop);
    stop();
  }
}
