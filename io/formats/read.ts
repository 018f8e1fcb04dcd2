import { InputError, isOutOfMemory, OutOfMemory } from "../../core/errors.js";
import type { Graph } from "../../core/graph/graph.js";
import { quoted } from "../../core/wording.js";
import { withBreaks } from "../breaks.js";
import { GraphBuilder } from "../builder.js";
import { isPrepared } from "../prepared/format.js";
import { readPrepared } from "../prepared/read.js";
import { readAdjacencyList } from "./adjacency-list.js";
import { binaryDimacsPreamble, detectDocument, detectFormat, refuseUnread } from "./detect.js";
import { readDimacs } from "./dimacs.js";
import { readBinaryDimacs } from "./dimacs-binary.js";
import { readGml } from "./documents/gml.js";
import { readNodeLink } from "./documents/node-link.js";
import { type Input, withInput } from "./input/bytes.js";
import { decodeInput } from "./input/encoding.js";
import { fileFault, GraphFault } from "./input/faults.js";
import { Lines } from "./input/lines.js";
import { TextStream } from "./input/text.js";
import { readMatrixMarket } from "./matrix-market.js";
import { readMetis } from "./metis.js";
import { type DocumentFormat, FORMAT_NAMES, type FormatName, formatNamed, type LineFormat } from "./names.js";
import { readPajek } from "./pajek.js";
import type { ReadOptions } from "./read-options.js";
import type { DocumentReader, Outcome, Reader, Target } from "./reader.js";
import { readTable } from "./table/table.js";

export type { ReadOptions, TableOptions } from "./read-options.js";

const LINE_READERS: Record<LineFormat, Reader> = {
  dimacs: readDimacs,
  mtx: readMatrixMarket,
  metis: readMetis,
  edgelist: readTable,
  csv: readTable,
  tsv: readTable,
  matrix: readTable,
  adjlist: readAdjacencyList,
  pajek: readPajek,
};

/** Its library is loaded only for a file that needs it. */
const readXml: DocumentReader = async (reading) => (await import("./documents/xml.js")).readXml(reading);

const DOCUMENT_READERS: Record<DocumentFormat | "xml", DocumentReader> = {
  xml: readXml,
  graphml: readXml,
  gexf: readXml,
  gml: readGml,
  json: readNodeLink,
};

function isDocument(format: string | undefined): format is keyof typeof DOCUMENT_READERS {
  return format !== undefined && format in DOCUMENT_READERS;
}

function requestedFormat({ format }: ReadOptions): FormatName | undefined {
  const known = format === undefined ? undefined : formatNamed(format);
  if (format === undefined || known) return known;
  throw new InputError(`--format ${quoted(format)} is not known. Choose from ${FORMAT_NAMES.join(", ")}.`);
}

function refuseTableOptions(name: string, format: string, { columns, header }: ReadOptions): void {
  if (columns === undefined && header === undefined) return;
  const advice = "Leave them out or, if it is a table, pass --format edgelist.";
  throw fileFault(name, `is in the ${format} format, to which --columns and --header do not apply. ${advice}`);
}

/** Gives the input to the reader of its format, which is the `requested` one if there is one. */
async function dispatch(input: Input, target: Target, requested?: FormatName): Promise<Outcome> {
  const { name, path } = input;
  const { options } = target;
  const preamble = (requested ?? "dimacs") === "dimacs" ? binaryDimacsPreamble(input.head) : undefined;
  if (preamble) {
    refuseTableOptions(name, "dimacs", options);
    return readBinaryDimacs(input, preamble, target);
  }

  const text = await decodeInput(input, options.encoding);
  if (text.head.length === 0) throw fileFault(name, "is empty.");
  const document = detectDocument(text);
  const stated = requested ?? document;
  if (isDocument(stated)) {
    refuseTableOptions(name, stated, options);
    return { format: stated, ...(await DOCUMENT_READERS[stated]({ ...target, text: new TextStream(text) })) };
  }
  if (document && options.columns === undefined) {
    throw fileFault(name, `is ${document.toUpperCase()}, not ${stated}. Leave out --format.`);
  }

  const lines = new Lines(text);
  const sample = await lines.sample();
  if (sample.lines.length === 0)
    throw fileFault(name, sample.whole ? "is empty." : "starts with too many empty lines.");
  refuseUnread(name, sample);
  const format = stated ?? detectFormat(path, sample);
  if (LINE_READERS[format] !== readTable) refuseTableOptions(name, format, options);
  return { format, ...(await LINE_READERS[format]({ ...target, lines })) };
}

/**
 * Reads a graph from a file, or from standard input if `path` is "-". A file that is broken, or that could mean
 * more than one graph, rejects with an `InputError`; an aborted `signal` rejects with its reason.
 */
export async function readGraph(path: string, options: ReadOptions = {}): Promise<Graph> {
  const requested = requestedFormat(options);
  return withInput(path, options, async (input) => {
    const { name, notes } = input;
    try {
      if (isPrepared(input.head)) return await readPrepared(input, options);
      const builder = new GraphBuilder(options.mutual);
      const target = { builder, options: { ...options, format: requested }, notes };
      const { format, check } = await dispatch(input, target, requested);
      options.signal?.throwIfAborted();
      return await withBreaks("indexing", builder.building(name, format, notes, check), options);
    } catch (error) {
      if (isOutOfMemory(error) && !(error instanceof OutOfMemory))
        throw fileFault(name, "needs more memory than this process may use.");
      throw error instanceof GraphFault ? new InputError(`${name}: ${error.message}`) : error;
    }
  });
}
