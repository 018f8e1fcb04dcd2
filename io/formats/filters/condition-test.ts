import { quoted } from "../../../core/wording.js";
import type { Lines } from "../input/lines.js";
import { isNumber, normalLabel, type Row } from "../table/cells.js";
import { folded } from "../table/lookalikes.js";
import type { Condition, Operator } from "./filters.js";

const VALUES_SHOWN = 8;
const MISSING = /^(?:|NA|N\/A|NaN|NULL|None)$/i;
/** A date from the year down, or a time of day. Such text sorts as it reads. */
const MOMENT = /^(?:\d{4}-\d\d(?:-\d\d(?:[T ]\d\d.*)?)?|\d\d:\d\d(?::\d\d)?)$/;

const HOLDS: Record<Operator, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/** Undefined for anything but a plain number. "1,000" may be one or a thousand. */
export function numberIn(cell: string): number | undefined {
  return isNumber(cell) && !/^[-+]?[1-9]\d{0,2},\d{3}$/.test(cell) ? Number(cell.replace(",", ".")) : undefined;
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** Negative if the cell comes before the value, and undefined if they cannot be compared. */
function compare(cell: string, value: string): number | undefined {
  if (MOMENT.test(cell) && (MOMENT.test(value) || /^\d{4}$/.test(value)) && (cell[2] === ":") === (value[2] === ":")) {
    // A day stands for all its hours, and a month for all its days.
    const [a, b] = [cell, value].map((text) => text.replace(" ", "T").slice(0, Math.min(cell.length, value.length)));
    return a === b ? 0 : a < b ? -1 : 1;
  }
  if ([cell, value].every((text) => /^\d+$/.test(text))) return Number(BigInt(cell) - BigInt(value));
  const [a, b] = [cell, value].map(numberIn);
  return a === undefined || b === undefined ? undefined : a - b;
}

/** One `--where`, on one table. */
export class ConditionTest {
  private readonly value: string;
  private readonly seen = new Set<string>();
  private nearMiss: string | undefined;
  private isMet = false;

  constructor(
    private readonly lines: Lines,
    private readonly condition: Condition,
    private readonly column: number,
  ) {
    this.value = normalLabel(condition.value);
  }

  holds({ cells, line }: Row): boolean {
    const { value } = this;
    const { operator, column } = this.condition;
    const cell = normalLabel(cells[this.column] ?? "");
    if (this.seen.size < VALUES_SHOWN) this.seen.add(cell);
    if (operator === "=" || operator === "!=") {
      // 007 is an id, and not the number 7.
      const isEqual = cell === value || (!/^0\d+$/.test(cell) && !/^0\d+$/.test(value) && compare(cell, value) === 0);
      if (!isEqual && folded(cell) === folded(value) && !isNumber(cell)) this.nearMiss ??= cell;
      this.isMet ||= isEqual;
      return isEqual === (operator === "=");
    }
    if (isMissing(cell)) return false;
    const order = compare(cell, value);
    if (order !== undefined) return HOLDS[operator](order);
    const cause = `--where cannot tell whether ${quoted(cell)} in ${quoted(column)} comes before ${quoted(value)}.`;
    throw this.lines.fault(line, `${cause} Both must be plain numbers, or dates such as 2020-01-31.`);
  }

  get examples(): string {
    return `${quoted(this.condition.column)} holds such values as ${[...this.seen].map(quoted).join(", ")}.`;
  }

  /** Why the condition may not have done what was meant. */
  get doubt(): string | undefined {
    const { operator, column, value } = this.condition;
    if (this.nearMiss)
      return `--where took ${quoted(this.nearMiss)} in ${quoted(column)} to differ from ${quoted(value)}.`;
    return operator === "!=" && !this.isMet
      ? `--where dropped no row for ${quoted(value)}: ${this.examples}`
      : undefined;
  }
}
