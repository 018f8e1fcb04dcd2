import { counted, quoted } from "../../../core/wording.js";
import { HIGHEST_PLAIN_ID } from "../../builder.js";
import { isWhole } from "../declared.js";
import type { RowFilter } from "../filters/row-filter.js";
import type { Reading } from "../reader.js";
import { type RowShape, scanKnownNames, scanPairs } from "../scan.js";
import { filled, isComment, isMarked, isTotal, labelFault, normalLabel, type Row } from "./cells.js";
import { columnNamed } from "./column-names.js";
import { LabelWatch } from "./label-watch.js";
import type { Layout } from "./layout.js";
import { listsNeighbours } from "./overlap.js";

const OPENS_BRACKET = /^[([{][^)\]}]*$/;
const CLOSES_BRACKET = /^[^([{]*[)\]}][,;]?$/;

/** Judges the rows that the byte scanner leaves, and adds their edges. */
export class RowReader {
  /** The rows that held an edge, be it one that a filter dropped. */
  count = 0;
  private numberRows = 0;
  private readonly shape: RowShape;
  /** Gephi's column that calls an edge "Undirected", or −1 if there is none or it does not matter. */
  private readonly typeColumn: number;
  private readonly watch?: LabelWatch;
  /** How many rows each note is about. */
  private readonly tally = new Map<string, number>();

  /** With `isKonect` the format says which columns are the ends, so the rows may differ in width. */
  constructor(
    private readonly reading: Reading,
    private readonly layout: Layout,
    private readonly filter: RowFilter | undefined,
    isKonect: boolean,
  ) {
    const { header, separator, columns, width } = layout;
    const isChosen = reading.options.columns !== undefined;
    const anyWidth = (isChosen || isKonect) && (!header || separator === " ");
    const [first, second] = [Math.min(...columns), Math.max(...columns)];
    const fewest = layout.data[0]?.cells.at(-1) === "" && separator === " " ? width - 1 : width;
    const fields = { fewestFields: anyWidth ? second + 1 : fewest, mostFields: anyWidth ? HIGHEST_PLAIN_ID : width };
    this.shape = { separator: separator.charCodeAt(0), first, second, ...fields, tag: 0, lowest: 0, highest: Infinity };
    this.typeColumn = reading.builder.mutual ? columnNamed(header?.cells ?? [], "type") : -1;
    this.watch = isChosen ? undefined : new LabelWatch(reading, columns);
  }

  /** Takes the rows that need no judging straight from their bytes. */
  scan(): void {
    const { lines, builder } = this.reading;
    if (this.typeColumn >= 0 || this.filter) return;
    const before = builder.rows;
    scanPairs(lines, this.shape, builder);
    this.numberRows += builder.rows - before;
    if (this.watch?.expectsWords ?? true) scanKnownNames(lines, this.shape, builder);
    this.count += builder.rows - before;
  }

  add(row: Row): void {
    const { cells, line } = row;
    const { columns, separator } = this.layout;
    if (this.skips(row)) return;
    this.count++;
    if (this.filter && !this.filter.keeps(row)) return;
    if (isMarked(cells[0])) {
      // Spaces also separate the words of a comment, so there "#a b" cannot be told from one.
      if (separator === " ")
        this.watch?.refuse([cells[0], line], "may start a comment, which needs a space after its mark");
      this.note("Read ROWS starting with # or % as edges.");
    }
    const [a, b] = columns.map((column) => this.labelAt(row, column));
    this.watch?.see([a, b], line);
    const isTwoWay = /^(?:undirected|mutual)$/i.test(cells[this.typeColumn] ?? "");
    if (this.filter) this.filter.add(a, b, row, isTwoWay);
    // The scanner takes the ends in the order of their columns, and --mutual needs one direction throughout.
    else if (columns[0] < columns[1]) this.reading.builder.addEdge(a, b, isTwoWay);
    else this.reading.builder.addEdge(b, a, isTwoWay);
  }

  finish(): void {
    this.watch?.finish(this.numberRows);
    for (const [note, rows] of this.tally) this.reading.notes.push(note.replace("ROWS", counted(rows, "row")));
  }

  private note(text: string): true {
    this.tally.set(text, (this.tally.get(text) ?? 0) + 1);
    return true;
  }

  /** Comments, the header again as in files joined end to end, totals, and rows about something other than an edge. */
  private skips({ cells, line }: Row): boolean {
    const { header, hasNames, width, separator, columns, data } = this.layout;
    const isEdgeLike = separator !== " " && filled(cells) === width;
    if (isComment(cells, hasNames)) return !isEdgeLike || this.note("Skipped ROWS starting with # or %.");
    if (header && !isWhole(header.cells[0]) && header.cells.every((name, i) => name === cells[i])) return true;
    this.checkWidth({ cells, line });
    const blanks = columns.filter((column) => cells[column] === "").length;
    // Sums of ids look like ids, so only an empty end, or the word among row numbers, gives totals away.
    const isSum = isTotal(cells[0]) && (blanks > 0 || (!columns.includes(0) && isWhole(data[0]?.cells[0])));
    if (isSum) return this.note(`Skipped the totals on line ${line}.`);
    return blanks === 2 && this.note("Skipped ROWS with neither end.");
  }

  private checkWidth({ cells, line }: Row): void {
    const { width, header, separator, data } = this.layout;
    const { lines } = this.reading;
    const counts = isWhole(cells[0]) && line === data[0]?.line ? " If it is a count, remove the lines of counts." : "";
    if (cells.length < 2) throw lines.fault(line, `expected two vertices but found ${quoted(cells[0])}.${counts}`);
    if (cells.length === width || this.shape.mostFields > width) return;
    const isNamed = header !== undefined && separator !== " ";
    if (cells.length > width ? filled(cells.slice(width)) === 0 : isNamed || data[0].cells.at(-1) === "") return;
    const cause = `this row has ${cells.length} columns but line ${(header ?? data[0]).line} has ${width}.`;
    const lists = listsNeighbours(data) ? " If each lists a vertex and its neighbours, pass --format adjlist." : "";
    const advice = isNamed ? "" : lists || " If each row is one edge, with no other vertex in it, pass --columns A,B.";
    throw lines.fault(line, `${cause} A label that holds the separator needs double quotes.${advice}`);
  }

  private labelAt({ cells, line }: Row, column: number): string {
    const label = cells[column] ?? "";
    if (/^[\w .@-]+$/.test(label)) return label;
    const { lines } = this.reading;
    if (label === "") throw lines.fault(line, `column ${column + 1} is empty, but an edge needs two vertices.`);
    const isOpened = OPENS_BRACKET.test(label) && cells.slice(column + 1).some((cell) => CLOSES_BRACKET.test(cell));
    const piece = `${quoted(label)} is a piece of attributes or of a pair in brackets. Put double quotes around each label.`;
    const fault = isOpened || /^\{(?:\}$|')/.test(label) ? piece : labelFault(label);
    if (fault) throw lines.fault(line, fault);
    const normal = normalLabel(label);
    if (normal !== label) this.note("Labels were normalised: accents composed, no-break spaces made plain.");
    return normal;
  }
}
