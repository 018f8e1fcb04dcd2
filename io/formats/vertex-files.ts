import type { Graph } from "../../core/graph/graph.js";
import { counted, grouped, quoted } from "../../core/wording.js";
import { withInput } from "./input/bytes.js";
import { decodeInput } from "./input/encoding.js";
import { binaryFault } from "./input/faults.js";
import { Lines } from "./input/lines.js";
import { LIMITS } from "./limits.js";
import type { ReadOptions, TableOptions } from "./reader.js";
import { filled, type Row } from "./table/cells.js";
import { eachRow } from "./table/each-row.js";
import { VertexFinder } from "./vertex-tables/finder.js";
import { LayoutFinder, splitLine, type TableKind, type VertexLayout } from "./vertex-tables/layout.js";

const COSTS: TableKind = { hasCosts: true, columnsFlag: "--costs-columns", headerFlag: "--costs-header" };
const PROTECTED: TableKind = { hasCosts: false, columnsFlag: "--protect-column", headerFlag: "--protect-header" };

/** A row that names a vertex. */
interface Entry {
  /** The graph's own label, even if the row gave a name. */
  readonly label: string;
  readonly value: string;
  readonly line: number;
  readonly refuse: (cause: string) => never;
}

/** Resolves the rows of a table whose layout is known. */
class EntryReader {
  private readonly lines: Lines;
  private readonly graph: Graph;
  private readonly finder: VertexFinder;
  private readonly kind: TableKind;
  private readonly layout: VertexLayout;
  private isFirst = true;
  /** The first text that is one vertex's label and another's name. */
  twofold?: string;

  constructor(lines: Lines, graph: Graph, finder: VertexFinder, kind: TableKind, layout: VertexLayout) {
    this.lines = lines;
    this.graph = graph;
    this.finder = finder;
    this.kind = kind;
    this.layout = layout;
  }

  entryOf({ cells, line }: Row): Entry | undefined {
    const { finder, kind } = this;
    const { columns, width } = this.layout;
    const refuse = (cause: string): never => {
      throw this.lines.fault(line, cause);
    };
    if (filled(cells) === 0 || finder.isComment(cells[0])) return undefined;
    const [text = "", value = ""] = columns.map((column) => cells[column]);
    const vertex = finder.find(text);
    if (vertex < 0 && !this.isFirst && kind.hasCosts && /^(?:grand )?totals?:?$/i.test(cells[0])) return undefined;
    if (filled(cells.slice(width)) > 0) {
      const expected = kind.hasCosts ? "a label and a cost" : "one label";
      const advice = `Put quotes around a label that holds the separator, or choose with ${kind.columnsFlag}.`;
      refuse(`expected ${expected} but found ${quoted(cells.join(", "))}. ${advice}`);
    }
    if (text === "") refuse(`column ${columns[0] + 1} is empty, but it should hold a label.`);
    const advice = this.isFirst ? ` If this line is a header, pass ${kind.headerFlag}; start a title with #.` : "";
    if (vertex < 0) refuse(`${finder.explain(text)}${advice}`);
    const namesake = finder.named(text);
    if (namesake >= 0 && namesake !== vertex) this.twofold ??= text;
    this.isFirst = false;
    return { label: this.graph.labels.get(vertex), value, line, refuse };
  }
}

function readEntries(
  path: string,
  graph: Graph,
  kind: TableKind,
  { signal, encoding, onNote }: ReadOptions,
  table: TableOptions,
  handle: (entry: Entry) => void,
): Promise<void> {
  return withInput(path, { signal }, async (input) => {
    const { name, notes } = input;
    const lines = new Lines(await decodeInput(input, table.encoding ?? encoding));
    const sample = await lines.sample();
    if (sample.lines.some(({ text }) => text.includes("\0"))) throw binaryFault(name);
    const finder = new VertexFinder(graph);
    const layout = new LayoutFinder(lines, kind, finder, table).find(sample);
    const reader = new EntryReader(lines, graph, finder, kind, layout);
    const take = (row: Row): void => {
      const entry = reader.entryOf(row);
      if (entry) handle(entry);
    };
    const { splitting, skipped } = layout;
    lines.skipThrough(skipped.at(-1)?.line ?? 0);
    if (splitting !== "line" && splitting !== " ") await eachRow(lines, splitting, 0, take);
    else await lines.each(({ text, number }) => take({ cells: splitLine(text, splitting, kind), line: number }));

    if (skipped.length > 0) {
      const first = quoted(skipped[0].cells.join(" ").trim());
      notes.push(`Skipped ${counted(skipped.length, "row")} of titles or column names, starting with ${first}.`);
    }
    if (reader.twofold) notes.push(`${quoted(reader.twofold)} is one vertex's id and another's name. Ids come first.`);
    for (const note of notes) onNote?.(`${name}: ${note}`);
  });
}

function costOf({ label, value, refuse }: Entry): number {
  const subject = `the cost of ${quoted(label)}`;
  if (value === "") refuse(`${subject} is missing.`);
  if (/^[1-9]\d{0,2}(?:[.,]\d{3})+$/.test(value)) {
    refuse(`${subject} is ${quoted(value)}, which may be thousands or a fraction. Write it in plain digits.`);
  }
  const cost = Number(/^\+?(\d+)(?:[.,]0+)?$/.exec(value)?.[1] ?? 0);
  if (cost === 0) refuse(`${subject} is ${quoted(value)}, which is not a positive whole number.`);
  if (cost > LIMITS.cost) refuse(`${subject} is ${quoted(value)}, which passes the limit of ${grouped(LIMITS.cost)}.`);
  return cost;
}

/**
 * Reads rows of a vertex and its cost, and gives the costs by label. An unknown vertex, a cost that is not a positive
 * whole number, and two costs for one vertex each reject with an `InputError` that names the line.
 */
export async function readCosts(
  path: string,
  graph: Graph,
  options: ReadOptions = {},
): Promise<Iterable<[string, number]>> {
  // A `Map` would take 16 million vertices at most.
  const [costs, firstLines] = [new Uint32Array(graph.vertices), new Uint32Array(graph.vertices)];
  const listed: number[] = [];
  await readEntries(path, graph, COSTS, options, options.costsTable ?? {}, (entry) => {
    const { label, line } = entry;
    const cost = costOf(entry);
    const v = graph.labels.indexOf(label);
    if (costs[v] === 0) {
      costs[v] = cost;
      firstLines[v] = line;
      listed.push(v);
    } else if (costs[v] !== cost) {
      entry.refuse(`${quoted(label)} costs ${cost} here but ${costs[v]} on line ${firstLines[v]}. Keep one.`);
    }
  });
  return mapped(listed, (v) => [graph.labels.get(v), costs[v]]);
}

/** Reads a vertex from each line, and gives their distinct labels. An unknown vertex rejects with an `InputError`. */
export async function readProtected(path: string, graph: Graph, options: ReadOptions = {}): Promise<Iterable<string>> {
  const isListed = new Uint8Array(graph.vertices);
  const listed: number[] = [];
  await readEntries(path, graph, PROTECTED, options, options.protectTable ?? {}, ({ label }) => {
    const v = graph.labels.indexOf(label);
    if (!isListed[v]) listed.push(v);
    isListed[v] = 1;
  });
  return mapped(listed, (v) => graph.labels.get(v));
}

function* mapped<Item>(vertices: readonly number[], itemOf: (v: number) => Item): Generator<Item> {
  for (const v of vertices) yield itemOf(v);
}
