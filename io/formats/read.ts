import { InputError, isOutOfMemory, OutOfMemory } from "../../core/errors.js";
import type { Graph } from "../../core/graph/graph.js";
import { quoted } from "../../core/wording.js";
import { withBreaks } from "../breaks.js";
import { GraphBuilder } from "../builder.js";
import { isPrepared } from "../prepared/format.js";
import { readPrepared } from "../prepared/read.js";
import { readAdjacencyList } from "./adjacency-list.js";
import { binaryDimacsPreamble, detectDocument, detectFormat } from "./detect.js";
import { readDimacs } from "./dimacs.js";
import { readBinaryDimacs } from "./dimacs-binary.js";
import { readGml } from "./documents/gml.js";
import { readNodeLink } from "./documents/node-link.js";
import { describeFilters, tableFilter } from "./filters/filters.js";
import { type Input, withInput } from "./input/bytes.js";
import { decodeInput } from "./input/encoding.js";
import { fileFault, GraphFault, withRows } from "./input/faults.js";
import { Lines } from "./input/lines.js";
import { TextStream } from "./input/text.js";
import { readMatrixMarket } from "./matrix-market.js";
import { readMetis } from "./metis.js";
import { type DocumentFormat, FORMAT_NAMES, type FormatName, formatNamed, type LineFormat } from "./names.js";
import { withNodes } from "./nodes-file.js";
import { readPajek } from "./pajek.js";
import type { ReadOptions } from "./read-options.js";
import type { DocumentReader, Outcome, Reader, Target } from "./reader.js";
import type { Row } from "./table/cells.js";
import { readTable } from "./table/table.js";
import { refuseLookalike, refuseUnread } from "./unread.js";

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

function refuseTableOptions(name: string, format: string, options: ReadOptions): void {
  const filter = tableFilter(format === "mtx" && options.project ? { where: options.where } : options);
  if (filter) throw fileFault(name, `is in the ${format} format, but ${filter} needs a table. Save the edges as CSV.`);
  if (options.columns === undefined && options.header === undefined) return;
  throw fileFault(name, `is in the ${format} format, to which --columns and --header do not apply. Leave them out.`);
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
  if (!stated && options.columns === undefined) refuseLookalike(name, path, sample);
  const format = stated ?? detectFormat(path, sample);
  if (LINE_READERS[format] !== readTable) refuseTableOptions(name, format, options);
  return { format, ...(await LINE_READERS[format]({ ...target, lines })) };
}

/** Reads a file, or standard input if `path` is "-". Rejects with an `InputError`, or an aborted signal's reason. */
export async function readGraph(path: string, options: ReadOptions = {}): Promise<Graph> {
  const requested = requestedFormat(options);
  const filters = describeFilters(options);
  const graph = await withInput(path, options, async (input) => {
    const { name, notes } = input;
    const [warnings, firstRows]: [string[], Row[]] = [[], []];
    try {
      if (isPrepared(input.head)) return await readPrepared(input, options);
      const builder = new GraphBuilder(options.mutual);
      const target = { builder, options: { ...options, format: requested }, notes, warnings, firstRows };
      const { format = "edges", check } = await dispatch(input, target, requested);
      options.signal?.throwIfAborted();
      return await withBreaks("indexing", builder.building({ name, format, notes, warnings, filters }, check), options);
    } catch (error) {
      if (isOutOfMemory(error) && !(error instanceof OutOfMemory))
        throw fileFault(name, "needs more memory than this process may use.");
      throw error instanceof GraphFault ? new InputError(`${name}: ${error.message}`) : withRows(error, firstRows);
    }
  });
  return withNodes(graph, options);
}
