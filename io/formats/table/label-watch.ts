import { quoted } from "../../../core/wording.js";
import { isWhole } from "../declared.js";
import type { Reading } from "../reader.js";
import { isSpreadsheetError } from "./cells.js";
import type { Columns } from "./column-names.js";

/** Up to this many rows of words among rows of numbers are taken for damage, or for a total at the foot. */
const STRAY_ROWS = 3;

const MISSING_VALUE = /^(?:NA|N\/A|NaN|nan|NULL|null|None|\\N)$/;
const ROUNDED_ID = /^\d(?:[.,]\d+)?E\+[1-9]\d$/;
const WHOLE_IN_DISGUISE = /^\d+(?:[.,]0+|(?:[.,]\d+)?e\+\d+)$/i;

type Sighting = readonly [label: string, line: number];

/** Refuses labels that look like damage. Choosing the columns does without it, and makes any text a label. */
export class LabelWatch {
  private rows = 0;
  private wordRows = 0;
  private firstWord?: Sighting;
  private firstDecimal?: Sighting;
  private hasWholeNumbers = false;

  constructor(
    private readonly reading: Reading,
    private readonly columns: Columns,
  ) {}

  /** Until then, each row of words must be seen, as they may be strays among numbers. */
  get expectsWords(): boolean {
    return this.wordRows > STRAY_ROWS;
  }

  see(labels: readonly string[], line: number): void {
    const words = labels.filter((label) => !isWhole(label));
    this.hasWholeNumbers ||= words.length < labels.length;
    this.rows++;
    if (words.length > 0) this.wordRows++;
    for (const label of words) {
      if (MISSING_VALUE.test(label) || isSpreadsheetError(label))
        this.refuse([label, line], "looks like a missing value");
      if (ROUNDED_ID.test(label)) this.refuse([label, line], "looks like an id that a spreadsheet has rounded");
      if (WHOLE_IN_DISGUISE.test(label)) this.firstDecimal ??= [label, line];
      this.firstWord ??= [label, line];
    }
  }

  /** Takes the number of rows that the scanner of numbers took unseen. */
  finish(unseen: number): void {
    const decimal = (this.hasWholeNumbers || unseen > 0) && this.firstDecimal;
    if (decimal) this.refuse(decimal, "would be another vertex than the same number in plain digits");
    const stray = !this.expectsWords && this.rows + unseen >= 2 * this.wordRows && this.firstWord;
    if (stray) this.refuse(stray, "is not a whole number, as the other labels are");
  }

  refuse([label, line]: Sighting, cause: string): never {
    const advice = `Mend the row or, only if that is a vertex, pass --columns ${this.columns.map((at) => at + 1)}.`;
    throw this.reading.lines.fault(line, `${quoted(label)} ${cause}. ${advice}`);
  }
}
