// What the options that choose among a table's rows and pairs say, before any file is open.

import { InputError } from "../../../core/errors.js";
import { printable, quoted } from "../../../core/wording.js";
import type { ReadOptions } from "../read-options.js";

export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=";

export interface Condition {
  readonly column: string;
  readonly operator: Operator;
  readonly value: string;
}

function unquoted(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/s, "$2");
}

export function conditionsOf({ where = [] }: ReadOptions): Condition[] {
  return [where].flat().map((text) => {
    const [, column = "", sign, value] = /^([^=<>]*?)(!=|<>|==|<=|>=|[=<>])(?![=<>])(.*)$/s.exec(String(text)) ?? [];
    if (unquoted(column) === "") {
      const advice = "as in type=call or 'date>=2020-01-31'. A shell needs quotes around < and >.";
      throw new InputError(
        `--where ${quoted(String(text))} needs a column, one of = != < <= > >=, and a value, ${advice}`,
      );
    }
    const operator = (sign === "==" ? "=" : sign === "<>" ? "!=" : sign) as Operator;
    return { column: unquoted(column), operator, value: unquoted(value) };
  });
}

/** The columns that the filters read, by name or by position. */
export function namedColumns(options: ReadOptions): string[] {
  const { weightColumn } = options;
  return [
    ...conditionsOf(options).map(({ column }) => column),
    ...(weightColumn === undefined ? [] : [`${weightColumn}`]),
  ];
}

/** The filters as the flags that would apply them again. Throws an `InputError` for options that make no sense. */
export function describeFilters(options: ReadOptions): string[] {
  const { project, minWeight, weightColumn, mutual } = options;
  if (minWeight !== undefined && !Number.isFinite(minWeight)) throw new InputError("--min-weight must be a number.");
  if (weightColumn !== undefined && minWeight === undefined) {
    throw new InputError("--weight-column says what --min-weight adds up, so it needs that too.");
  }
  if (weightColumn !== undefined && project) {
    throw new InputError(
      "With --project a pair weighs the events that it shares. Use --where in place of --weight-column.",
    );
  }
  const word = (text: string): string =>
    printable(/^[\w.:=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  return [
    ...conditionsOf(options).map(({ column, operator, value }) => `--where ${word(column + operator + value)}`),
    project && "--project",
    minWeight !== undefined && `--min-weight ${minWeight}`,
    weightColumn !== undefined && `--weight-column ${word(String(weightColumn))}`,
    mutual && "--mutual",
  ].flatMap((flag) => flag || []);
}

/** The first flag given that only a table can take. */
export function tableFilter(options: ReadOptions): string | undefined {
  return describeFilters({ ...options, mutual: false })[0]?.split(" ")[0];
}
