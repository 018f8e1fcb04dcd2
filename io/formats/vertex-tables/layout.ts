// In a table about a graph's vertices, the graph's own labels are the evidence for the separator, the header and the
// columns. A row in doubt stays data, and is refused as that: a mistyped label that passed for a title would be lost.

import { isWhole } from "../declared.js";
import { withRows } from "../input/faults.js";
import type { Lines, Sample } from "../input/lines.js";
import { withoutMarks } from "../marks.js";
import type { TableOptions } from "../reader.js";
import { cellsOf, filled, isNumber, type Row, type Separator, wordsOf } from "../table/cells.js";
import { requestedColumns, resolveColumns } from "../table/chosen-columns.js";
import { columnNamed, headed, namesEnds } from "../table/column-names.js";
import { HEADER_ROWS } from "../table/separator.js";
import type { VertexFinder } from "./finder.js";

/** What differs between such tables. */
export interface TableKind {
  /** Its flags start with `--` and this. */
  readonly flag: "costs" | "protect" | "policy" | "nodes" | "vertex-weights";
  /** If a row has a value, the names of its column, the plainest first. */
  readonly values?: readonly RegExp[];
  /** A row may have any other columns, with or without a header. */
  readonly isWide?: boolean;
  /** A row names both ends of an edge. This finds their columns, and the value's, under a header. */
  readonly pairColumns?: (header: readonly string[]) => number[] | undefined;
}

/** With "line", a line is one label and, if there is a value, a last word; the label may then hold anything. */
type Splitting = Separator | "line";

export interface VertexLayout {
  readonly splitting: Splitting;
  /** All the rows of the sample, and how many of them are titles and the header. */
  readonly rows: readonly Row[];
  readonly skipped: number;
  readonly header?: Row;
  /** The label's column and then the value's, from 0. */
  readonly columns: readonly number[];
  /** The cells that a row may fill. More would be a second label, or a value split at its comma. */
  readonly width: number;
}

const SPLITTINGS: readonly Splitting[] = ["line", "\t", ";", ",", "|", " "];
const LABEL_NAME =
  /^(?=.)(?:protect(?:ed)?)?(?:nodes?|vertex|vertices|users?|accounts?|persons?|people|actors?|members?)?(?:labels?|ids?|names?)?$/;
/** Words that make a phrase the title of such a file, and are nobody's name. */
const TITLE_WORD =
  /\b(?:protect(?:ed)?|costs?|vertices|nodes|labels|export(?:ed)?)\b.*\s|\s(?:protect(?:ed)?|costs?|vertices|nodes)$|^sep=/i;

export function columnsFlag({ flag, values }: TableKind): string {
  return `--${flag}-column${values ? "s" : ""}`;
}

export function splitLine(text: string, splitting: Splitting, { values }: TableKind): string[] {
  if (splitting !== "line") return splitting === " " ? wordsOf(text) : cellsOf(text, splitting);
  const line = /^[\s,;|]*$/.test(text) ? "" : text.trim();
  const cut = values ? Math.max(line.lastIndexOf(" "), line.lastIndexOf("\t")) : -1;
  return (cut < 0 ? [line] : [line.slice(0, cut).trim(), line.slice(cut + 1)]).map((cell) => {
    const words = cell.startsWith('"') ? wordsOf(cell) : [];
    return words.length === 1 ? words[0] : cell;
  });
}

export class LayoutFinder {
  private readonly needed: number;
  private readonly wanted: readonly string[];

  constructor(
    private readonly kind: TableKind,
    private readonly finder: VertexFinder,
    private readonly options: TableOptions,
  ) {
    this.needed = (kind.pairColumns ? 2 : 1) + (kind.values ? 1 : 0);
    this.wanted = requestedColumns(options, columnsFlag(kind), this.needed);
  }

  find(lines: Lines, sample: Sample): VertexLayout {
    const { wanted, kind } = this;
    const { splitting, rows } = SPLITTINGS.map((each) => this.split(sample, each)).sort((a, b) => b.score - a.score)[0];
    const titles = rows.findIndex((row) => !this.isTitle(row));
    const header = this.options.header === false ? undefined : this.findHeader(rows, titles);
    const skipped = header ? rows.indexOf(header) + 1 : Math.max(0, titles);
    const first = header ?? rows[skipped];
    const isChosen = first && wanted.length > 0;
    const columns = isChosen
      ? resolveColumns(lines, columnsFlag(kind), wanted, first)
      : this.columnsOf(header, rows.slice(skipped));
    const advice = `Choose with ${columnsFlag(kind)} ${kind.pairColumns ? "END,END" : "LABEL"}${kind.values ? ",VALUE" : ""}, by name or position from 1.`;
    if (!columns) throw withRows(lines.fault(first.line, `it is not clear which columns to read. ${advice}`), rows);
    const width = header || isChosen || (first && kind.isWide) ? first.cells.length : Math.max(...columns) + 1;
    return { splitting, rows, skipped, header, columns, width };
  }

  /** The score counts the rows that make sense split this way, and then those that at least have enough cells. */
  private split({ lines }: Sample, splitting: Splitting): { splitting: Splitting; rows: Row[]; score: number } {
    const rows = lines
      .map(({ text, number }) => ({ cells: splitLine(text, splitting, this.kind), line: number }))
      .filter(({ cells }) => filled(cells) > 0 && !this.finder.isComment(cells[0]));
    const hasHeader = rows.slice(0, HEADER_ROWS).some((row) => this.isHeader(row));
    // Spaces make columns only under a header or on request; otherwise they are part of a name.
    const isUnfit = this.kind.pairColumns
      ? splitting === "line"
      : splitting === " " && !hasHeader && this.wanted.length === 0;
    if (isUnfit) return { splitting, rows, score: 0 };
    const fewest = Math.max(this.needed, ...this.wanted.filter(isWhole).map(Number));
    const wide = rows.filter(({ cells }) => cells.length >= fewest);
    const known = wide.filter(({ cells }) => this.namesVertex(splitting === "line" ? [cells[0]] : cells));
    return { splitting, rows, score: Number(hasHeader) + known.length + wide.length / (2 * rows.length || 1) };
  }

  private namesVertex(cells: readonly string[]): boolean {
    return cells.some((cell) => this.finder.knows(cell));
  }

  private isHeader({ cells }: Row): boolean {
    const names = this.wanted.filter((column) => !isWhole(column));
    if (names.length > 0) return names.every((name) => columnNamed(cells, name) >= 0);
    const isKnown = [LABEL_NAME, ...(this.kind.values ?? [])].some((pattern) => headed(cells, pattern).length > 0);
    const isWords = cells.length >= this.needed && !cells.some(isNumber) && !this.namesVertex(cells);
    // pandas heads the labels with nothing, and an unnamed column with 0.
    return ((isKnown || namesEnds(cells)) && isWords) || cells.join() === ",0";
  }

  private isTitle({ cells }: Row): boolean {
    const text = cells.join(" ").trim();
    return (
      !this.finder.knows(cells[0]) && (TITLE_WORD.test(text) || (this.kind.values !== undefined && !/\d/.test(text)))
    );
  }

  /** The last row above the vertices that has a header's words, or else the last title if it has the data's width. */
  private findHeader(rows: readonly Row[], titles: number): Row | undefined {
    const firstKnown = rows.findIndex((row) => !this.isHeader(row) && this.finder.knows(row.cells[0]));
    const known = rows.slice(0, firstKnown < 0 ? HEADER_ROWS : firstKnown).findLast((row) => this.isHeader(row));
    const last = rows[Math.max(0, titles - 1)];
    if (known || !last || this.options.header) return known ?? last;
    if (this.kind.isWide) return this.namesVertex(last.cells) ? undefined : last;
    return titles > 0 && filled(last.cells) > 1 && last.cells.length === rows[titles].cells.length ? last : undefined;
  }

  /** The label's column and then the value's, unless there is doubt. One that is not named must be all that is left. */
  private columnsOf(header: Row | undefined, data: readonly Row[]): number[] | undefined {
    const used = withoutMarks([...((header ?? data[0])?.cells.keys() ?? [])], header, data);
    // A sheet may start in its second column.
    if (!header || used.length === 0) return [0, 1, 2].slice(0, this.needed).map((at) => at + (used[0] ?? 0));
    if (this.kind.pairColumns) return this.kind.pairColumns(header.cells);
    const verticesIn = (at: number): number[] => data.map(({ cells }) => this.finder.find(cells[at] ?? ""));
    const known = (at: number): number => new Set(verticesIn(at).filter((v) => v >= 0)).size;
    const candidates = headed(header.cells, LABEL_NAME)
      .filter((at) => used.includes(at))
      .sort((a, b) => known(b) - known(a));
    if (this.kind.isWide) {
      // Ages and row numbers are labels too, by chance, so a column that is called an id comes first.
      const pool = known(candidates[0]) > 0 ? candidates : used.toSorted((a, b) => known(b) - known(a));
      return pool === candidates || known(pool[0]) === 0 || known(pool[0]) > known(pool[1]) ? [pool[0]] : undefined;
    }
    // Such columns as "Id" and "Name" must agree on the vertices, where the graph knows both.
    const [best] = candidates;
    const labels = candidates.filter(
      (at) => at === best || (known(at) > 0 && `${verticesIn(at)}` !== `${verticesIn(best)}`),
    );
    const values = this.kind.values?.map((name) => headed(header.cells, name)).find(({ length }) => length > 0);
    const named = [labels, values ?? []].slice(0, this.needed);
    const spare = used.filter((at) => !named.flat().includes(at));
    const unnamed = named.filter(({ length }) => length === 0).length;
    if (named.some(({ length }) => length > 1) || (unnamed > 0 && spare.length !== unnamed)) return undefined;
    return named.map((found) => found[0] ?? spare.shift());
  }
}
