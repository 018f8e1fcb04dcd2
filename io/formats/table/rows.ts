import { counted, quoted } from "../../../core/wording.js";
import { isWhole } from "../declared.js";
import type { Reading } from "../reader.js";
import { type RowShape, scanKnownNames, scanPairs } from "../scan.js";
import { filled, isComment, isMarked, isSpreadsheetError, labelFault, normalLabel, type Row } from "./cells.js";
import { columnNamed } from "./column-names.js";
import type { Layout } from "./layout.js";

interface Sighting {
  readonly label: string;
  readonly line: number;
}

/** Up to this many rows of words among rows of numbers are taken for damage, or for a total at the foot. */
const STRAY_ROWS = 3;

const MISSING_VALUE = /^(?:NA|N\/A|NaN|nan|NULL|null|None|\\N)$/;
const ROUNDED_ID = /^\d(?:[.,]\d+)?E\+[1-9]\d$/;
const OPENS_TUPLE = /^[([{][^)\]}]*$/;
const CLOSES_TUPLE = /^[^([{]*[)\]}][,;]?$/;
const WHOLE_IN_DISGUISE = /^\d+(?:[.,]0+|(?:[.,]\d+)?e\+\d+)$/i;

/** Judges the rows that the byte scanner leaves, and adds their edges. */
export class RowReader {
  /** The rows may differ in width: the user chose the columns, or the format says which they are. */
  readonly anyWidth: boolean;
  /** Gephi's column that calls an edge "Undirected", or −1 if there is none or it does not matter. */
  private readonly typeColumn: number;
  private readonly reading: Reading;
  private readonly layout: Layout;
  /** Choosing the columns also says that whatever they hold is a label. */
  private readonly trustsLabels: boolean;
  private readonly labelAdvice: string;
  private wordRows = 0;
  private firstWord?: Sighting;
  private firstDecimal?: Sighting;
  private hasWholeNumbers = false;
  private respelled = false;
  private rowsAdded = 0;
  private markedEdges = 0;
  private wideComments = 0;

  constructor(reading: Reading, layout: Layout, endsComeFirst: boolean) {
    this.reading = reading;
    this.layout = layout;
    this.trustsLabels = reading.options.columns !== undefined;
    this.anyWidth = (this.trustsLabels || endsComeFirst) && (!layout.header || layout.separator === " ");
    this.typeColumn = reading.builder.mutual ? columnNamed(layout.header?.cells ?? [], "type") : -1;
    this.labelAdvice = `If it is a vertex, pass --columns ${layout.columns.map((column) => column + 1).join(",")}.`;
  }

  /** Takes the rows that need no judging straight from their bytes. */
  scan(shape: RowShape): void {
    const { lines, builder } = this.reading;
    if (this.typeColumn >= 0) return;
    scanPairs(lines, shape, builder);
    // Until then, each row of words must be counted, as they may be strays among numbers.
    if (!this.trustsLabels && this.wordRows <= STRAY_ROWS) return;
    const before = builder.rows;
    scanKnownNames(lines, shape, builder);
    this.rowsAdded += builder.rows - before;
  }

  /** Whether the row is empty, a comment, or the header again, as in files joined end to end. */
  skips({ cells }: Row): boolean {
    const { header, hasNames, width, separator } = this.layout;
    if (filled(cells) === 0) return true;
    if (isComment(cells, hasNames)) {
      if (separator !== " " && filled(cells) === width) this.wideComments++;
      return true;
    }
    return header !== undefined && !isWhole(header.cells[0]) && header.cells.every((name, i) => name === cells[i]);
  }

  add(row: Row): void {
    if (this.skips(row)) return;
    this.checkWidth(row);
    if (this.isTotal(row)) {
      this.reading.notes.push(`Skipped the totals on line ${row.line}.`);
      return;
    }
    if (isMarked(row.cells[0])) this.noteMarkedEdge(row);
    const a = this.labelAt(row, this.layout.columns[0]);
    const b = this.labelAt(row, this.layout.columns[1]);
    if (!this.trustsLabels) {
      if (OPENS_TUPLE.test(a) && CLOSES_TUPLE.test(b)) {
        this.refuse({ label: a, line: row.line }, "looks like half of a pair in brackets, which need removing");
      }
      const aIsWord = this.watch(a, row.line);
      if (this.watch(b, row.line) || aIsWord) this.wordRows++;
    }
    const { builder } = this.reading;
    const [u, v] = [builder.idOf(a), builder.idOf(b)];
    builder.addIds(u, v);
    if (this.typeColumn >= 0 && /^(?:undirected|mutual)$/i.test(row.cells[this.typeColumn])) builder.addReverse(u, v);
    this.rowsAdded++;
  }

  /** Refuses labels that only the whole table shows to be out of place. */
  finish(): void {
    const { builder, notes } = this.reading;
    if (this.firstDecimal && (this.hasWholeNumbers || builder.rows > this.rowsAdded)) {
      this.refuse(this.firstDecimal, "would be another vertex than the same number in plain digits");
    }
    if (this.firstWord && this.wordRows <= STRAY_ROWS && builder.rows >= 2 * this.wordRows) {
      this.refuse(this.firstWord, "is not a whole number, as the other labels are");
    }
    if (this.respelled) notes.push("Labels were normalised: accents composed, no-break spaces made plain.");
    if (this.markedEdges > 0) notes.push(`Read ${counted(this.markedEdges, "row")} starting with # or % as edges.`);
    if (this.wideComments > 0) notes.push(`Skipped ${counted(this.wideComments, "row")} starting with # or %.`);
  }

  /** Sums of ids look like ids, so only an empty end, or the word among row numbers, gives such a row away. */
  private isTotal({ cells }: Row): boolean {
    const { columns, data } = this.layout;
    if (!/^(?:grand )?totals?:?$/i.test(cells[0])) return false;
    const lacksEnd = columns.some((column) => cells[column] === "");
    return lacksEnd || (!columns.includes(0) && isWhole(data[0]?.cells[0]));
  }

  private checkWidth({ cells, line }: Row): void {
    const { width, header, separator, data } = this.layout;
    const { lines } = this.reading;
    if (cells.length < 2) throw lines.fault(line, `expected two vertices but found ${quoted(cells[0])}.`);
    if (cells.length === width || this.anyWidth) return;
    const isNamed = header !== undefined && separator !== " ";
    if (cells.length > width ? filled(cells.slice(width)) === 0 : isNamed || data[0].cells.at(-1) === "") return;
    const cause = `this row has ${cells.length} columns but line ${(header ?? data[0]).line} has ${width}.`;
    const advice = isNamed
      ? ""
      : " If each row is one edge, pass --columns A,B; if it lists neighbours, --format adjlist.";
    throw lines.fault(line, `${cause} A label that holds the separator needs double quotes.${advice}`);
  }

  /** Spaces also separate the words of a comment, so there "#a b" cannot be told from one. */
  private noteMarkedEdge({ cells, line }: Row): void {
    if (this.layout.separator === " " && !this.trustsLabels) {
      this.refuse({ label: cells[0], line }, "may start a comment, which needs a space after its mark");
    }
    this.markedEdges++;
  }

  private labelAt({ cells, line }: Row, column: number): string {
    const label = cells[column] ?? "";
    if (/^[ -~]+$/.test(label)) return label;
    const fault = label === "" ? `column ${column + 1} is empty, but an edge needs two vertices.` : labelFault(label);
    if (fault) throw this.reading.lines.fault(line, fault);
    const normal = normalLabel(label);
    this.respelled ||= normal !== label;
    return normal;
  }

  /** Whether the label is anything but a whole number. */
  private watch(label: string, line: number): boolean {
    if (isWhole(label)) {
      this.hasWholeNumbers = true;
      return false;
    }
    if (MISSING_VALUE.test(label) || isSpreadsheetError(label))
      this.refuse({ label, line }, "looks like a missing value");
    if (label === "{}" || label.startsWith("{'")) this.refuse({ label, line }, "looks like attributes, not a vertex");
    if (ROUNDED_ID.test(label)) this.refuse({ label, line }, "looks like an id that a spreadsheet has rounded");
    if (WHOLE_IN_DISGUISE.test(label)) this.firstDecimal ??= { label, line };
    this.firstWord ??= { label, line };
    return true;
  }

  private refuse({ label, line }: Sighting, cause: string): never {
    throw this.reading.lines.fault(line, `${quoted(label)} ${cause}. ${this.labelAdvice}`);
  }
}
