import { existsSync } from "node:fs";
import { InputError } from "../../../core/errors.js";
import type { Graph } from "../../../core/graph/graph.js";
import { counted, printable, quoted } from "../../../core/wording.js";
import { withInput } from "../input/bytes.js";
import { decodeInput, type Text } from "../input/encoding.js";
import { binaryFault, withRows } from "../input/faults.js";
import { Lines } from "../input/lines.js";
import type { ReadOptions, TableOptions } from "../reader.js";
import { Strangers } from "../strangers.js";
import { filled, isTotal, type Row } from "../table/cells.js";
import { eachRow } from "../table/grid.js";
import { VertexFinder } from "./finder.js";
import { columnsFlag, LayoutFinder, splitLine, type TableKind, type VertexLayout } from "./layout.js";

/** A row that names a vertex. */
export interface Entry extends Row {
  readonly vertex: number;
  readonly layout: VertexLayout;
  refuse(cause: string): never;
}

/** An open table about a graph's vertices. */
export interface VertexTable {
  readonly text: Text;
  readonly graph: Graph;
  readonly kind: TableKind;
  readonly options: ReadOptions;
}

function tableOptions({ flag }: TableKind, options: ReadOptions): TableOptions {
  return options[flag === "vertex-weights" ? "vertexWeightsTable" : (`${flag}Table` as const)] ?? {};
}

export function withTable<Result>(
  path: string,
  graph: Graph,
  kind: TableKind,
  options: ReadOptions,
  read: (table: VertexTable) => Promise<Result>,
): Promise<Result> {
  if (path !== "-" && !existsSync(path)) {
    const isLabel = path.split(",").some((part) => new VertexFinder(graph).knows(part.trim()));
    const fact = isLabel
      ? `is a vertex. Put ${kind.pairColumns ? "both ends of each edge" : "it"} in one.`
      : "does not exist.";
    throw new InputError(`--${kind.flag} wants a file, and ${printable(path)} ${fact}`);
  }
  return withInput(path, { signal: options.signal }, async (input) => {
    const text = await decodeInput(input, tableOptions(kind, options).encoding ?? options.encoding);
    return read({ text, graph, kind, options }).finally(() => {
      for (const note of input.notes) options.onNote?.(`${input.name}: ${note}`);
    });
  });
}

function tooManyCells(kind: TableKind, width: number, cells: readonly string[]): string {
  const plainRow = kind.values ? `a label and a ${kind.flag === "costs" ? "cost" : "weight"}` : "one label";
  const isPlain = !kind.isWide && !kind.pairColumns;
  const cause = `expected ${isPlain ? plainRow : `${width} cells`} but found ${quoted(cells.join(", "))}.`;
  const edges = isPlain && kind.flag !== "vertex-weights" ? " If its rows are edges, pass --edges." : "";
  return `${cause} Put quotes around a label that holds the separator, or choose with ${columnsFlag(kind)}.${edges}`;
}

/** Gives `handle` each row that names a vertex. Rejects with an `InputError` that names the line. */
export async function eachEntry(table: VertexTable, handle: (entry: Entry) => void): Promise<void> {
  const { text, graph, kind, options } = table;
  const lines = new Lines(text);
  const sample = await lines.sample();
  if (sample.lines.some((line) => line.text.includes("\0"))) throw binaryFault(text.name);
  const finder = new VertexFinder(graph);
  const layout = new LayoutFinder(kind, finder, tableOptions(kind, options)).find(lines, sample);
  const { splitting, rows, skipped, columns, width } = layout;
  const strangers = new Strangers(finder);
  let entries = 0;
  let twofold: string | undefined;
  const take = ({ cells, line }: Row): void => {
    const refuse = (cause: string): never => {
      throw withRows(lines.fault(line, cause), rows);
    };
    const label = cells[columns[0]] ?? "";
    const vertex = finder.find(label);
    const isSum = vertex < 0 && entries > 0 && width > 1 && isTotal(cells[0]);
    if (filled(cells) === 0 || finder.isComment(cells[0]) || isSum) return;
    if (filled(cells.slice(width)) > 0) refuse(tooManyCells(kind, width, cells));
    if (label === "") refuse(`column ${columns[0] + 1} is empty, but it should hold a label.`);
    if (options.ignoreUnknown && !finder.knows(label)) return void strangers.add(label);
    const ifHeader =
      entries > 0 || layout.header ? "" : ` If this is a header, pass --${kind.flag}-header; start a title with #.`;
    if (vertex < 0) refuse(`${finder.explain(label)}${ifHeader} To skip such labels, pass --ignore-unknown.`);
    if (finder.named(label) >= 0 && finder.named(label) !== vertex) twofold ??= label;
    entries++;
    handle({ cells, line, vertex, layout, refuse });
  };
  lines.skipThrough(rows[skipped - 1]?.line ?? 0);
  if (splitting !== "line" && splitting !== " ") await eachRow(lines, { separator: splitting, hasNames: true }, take);
  else await lines.each((line) => take({ cells: splitLine(line.text, splitting, kind), line: line.number }));

  const note = (sentence: string): void => options.onNote?.(`${text.name}: ${sentence}`);
  const first = quoted(rows[0]?.cells.join(" ").trim() ?? "");
  if (skipped > 0) note(`Skipped ${counted(skipped, "row")} of titles or column names, from ${first}.`);
  if (twofold) note(`${quoted(twofold)} is one vertex's id and another's name. Ids come first.`);
  strangers.report(text.name, options);
  if (entries === 0) options.onWarning?.(`${text.name} names no vertex of the graph, so --${kind.flag} has no effect.`);
}
