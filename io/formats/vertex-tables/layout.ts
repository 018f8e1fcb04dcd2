import { quoted } from "../../../core/wording.js";
import type { Lines, Sample } from "../input/lines.js";
import type { TableOptions } from "../reader.js";
import { cellsOf, filled, type Row, type Separator, wordsOf } from "../table/cells.js";
import { isPosition, requestedColumns, resolveColumns } from "../table/chosen-columns.js";
import { columnNamed } from "../table/column-names.js";
import { HEADER_ROWS } from "../table/separator.js";
import { headedColumns, isKnownHeader } from "./columns.js";
import type { VertexFinder } from "./finder.js";

/** What differs between the file of costs and that of protected vertices. */
export interface TableKind {
  readonly hasCosts: boolean;
  readonly columnsFlag: string;
  readonly headerFlag: string;
}

/** With "line", a line is one label and, for costs, a last word; the label may then hold anything. */
type Splitting = Separator | "line";

export interface VertexLayout {
  readonly splitting: Splitting;
  /** The titles and the header. */
  readonly skipped: readonly Row[];
  /** The label's column and then the cost's, from 0. */
  readonly columns: readonly number[];
  /** The cells that a row may fill. More would be a second label, or a cost split at its comma. */
  readonly width: number;
}

const SPLITTINGS: readonly Splitting[] = ["line", "\t", ";", ",", "|", " "];

/** Words that make a phrase the title of such a file, and are nobody's name. */
const TITLE_WORD =
  /\b(?:protect(?:ed)?|costs?|vertices|nodes|labels|export(?:ed)?)\b.*\s|\s(?:protect(?:ed)?|costs?|vertices|nodes)$|^sep=/i;

export function splitLine(text: string, splitting: Splitting, { hasCosts }: TableKind): string[] {
  if (splitting !== "line") return splitting === " " ? wordsOf(text) : cellsOf(text, splitting);
  const line = /^[\s,;|]*$/.test(text) ? "" : text.trim();
  const cut = hasCosts ? Math.max(line.lastIndexOf(" "), line.lastIndexOf("\t")) : -1;
  return (cut < 0 ? [line] : [line.slice(0, cut).trim(), line.slice(cut + 1)]).map((cell) => {
    const words = cell.startsWith('"') ? wordsOf(cell) : [];
    return words.length === 1 ? words[0] : cell;
  });
}

/**
 * Works out a layout from the first rows, in which the graph's own labels are the best evidence. A row in doubt stays
 * data, and is refused as that: a mistyped label that passed for a title would lose its cost or its protection.
 */
export class LayoutFinder {
  private readonly lines: Lines;
  private readonly kind: TableKind;
  private readonly finder: VertexFinder;
  private readonly header?: boolean;
  private readonly wanted: readonly string[];
  private readonly needed: 1 | 2;

  constructor(lines: Lines, kind: TableKind, finder: VertexFinder, options: TableOptions) {
    this.lines = lines;
    this.kind = kind;
    this.finder = finder;
    this.header = options.header;
    this.needed = kind.hasCosts ? 2 : 1;
    this.wanted = requestedColumns(options, kind.columnsFlag, this.needed);
  }

  find(sample: Sample): VertexLayout {
    const { splitting, rows } = SPLITTINGS.map((each) => this.split(sample, each)).reduce((best, each) => {
      return each.score > best.score ? each : best;
    });
    const titles = Math.max(
      0,
      rows.findIndex((row) => !this.isTitle(row)),
    );
    const headerAt = this.findHeader(rows, titles);
    const header: Row | undefined = rows[headerAt];
    const skipped = rows.slice(0, header ? headerAt + 1 : titles);
    const data = rows.slice(skipped.length);
    const first = header ?? data[0];
    const isChosen = first !== undefined && this.wanted.length > 0;
    const columns = isChosen
      ? resolveColumns(this.lines, this.kind.columnsFlag, this.wanted, first)
      : this.inferColumns(header, data);
    const width = Math.max(header || isChosen ? first.cells.length : 0, ...columns.map((column) => column + 1));
    return { splitting, skipped, columns, width };
  }

  /** The score counts the rows that make sense split this way, and then those that at least have enough cells. */
  private split({ lines }: Sample, splitting: Splitting): { splitting: Splitting; rows: Row[]; score: number } {
    const rows = lines
      .map(({ text, number }) => ({ cells: splitLine(text, splitting, this.kind), line: number }))
      .filter(({ cells }) => filled(cells) > 0 && !this.finder.isComment(cells[0]));
    const headers = rows.slice(0, HEADER_ROWS).filter((row) => this.isHeader(row)).length;
    // Spaces make columns only under a header or on request; otherwise they are part of a name.
    if (splitting === " " && headers === 0 && this.wanted.length === 0) return { splitting, rows, score: 0 };
    const fewest = Math.max(this.needed, ...this.wanted.filter(isPosition).map(Number));
    const wide = rows.filter(({ cells }) => cells.length >= fewest);
    const known = wide.filter((row) =>
      splitting === "line" ? this.finder.knows(row.cells[0]) : this.namesVertex(row),
    );
    return { splitting, rows, score: Math.min(1, headers) + known.length + wide.length / (2 * rows.length || 1) };
  }

  private namesVertex({ cells }: Row): boolean {
    return cells.some((cell) => this.finder.knows(cell));
  }

  private isHeader(row: Row): boolean {
    const names = this.wanted.filter((column) => !isPosition(column));
    if (names.length > 0) return names.every((name) => columnNamed(row.cells, name) >= 0);
    // pandas heads the labels with nothing, and an unnamed column with 0.
    if (row.cells.join() === ",0") return true;
    return isKnownHeader(row.cells, this.kind.hasCosts) && !this.namesVertex(row);
  }

  private isTitle({ cells }: Row): boolean {
    const text = cells.join(" ").trim();
    return !this.finder.knows(cells[0]) && (TITLE_WORD.test(text) || (this.kind.hasCosts && !/\d/.test(text)));
  }

  /** The header's position, or −1. The first `titles` rows are surely not data. */
  private findHeader(rows: readonly Row[], titles: number): number {
    if (this.header === false) return -1;
    const top = rows.slice(0, HEADER_ROWS);
    const at = top.findIndex((row) => this.isHeader(row) || this.namesVertex({ ...row, cells: row.cells.slice(0, 1) }));
    if (at >= 0 && this.isHeader(top[at])) return at;
    if (this.header) return Math.max(0, titles - 1);
    return this.kind.hasCosts &&
      titles > 0 &&
      filled(rows[titles - 1].cells) >= 2 &&
      rows[titles - 1].cells.length === rows[titles].cells.length
      ? titles - 1
      : -1;
  }

  private inferColumns(header: Row | undefined, data: readonly Row[]): number[] {
    const { hasCosts, columnsFlag } = this.kind;
    if (!header || data.length === 0) {
      // A sheet may start in its second column. Cells beyond these are refused in their own rows.
      const start =
        data.length === 0 ? 0 : Math.min(...data.map(({ cells }) => cells.findIndex((cell) => cell !== "")));
      return hasCosts ? [start, start + 1] : [start];
    }
    const columns = headedColumns(header.cells, data, hasCosts, this.finder);
    if (columns) return columns;
    const what = hasCosts ? "which columns hold the labels and the costs" : "which column holds the labels";
    const advice = `Choose with ${columnsFlag} ${hasCosts ? "LABEL,COST" : "LABEL"}, by name or position from 1.`;
    throw this.lines.fault(header.line, `it is not clear ${what} in ${quoted(header.cells.join(", "))}. ${advice}`);
  }
}
