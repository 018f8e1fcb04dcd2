import { type GraphBuilder, HIGHEST_PLAIN_ID } from "../builder.js";
import { scanBareRows } from "./bare-rows.js";
import { Byte } from "./input/byte.js";
import { type Lines, startOfNextLine } from "./input/lines.js";

/** The general scanner reads this many bytes before the faster one is tried again. */
const STRETCH = 1024;

function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte <= Byte.Nine;
}

/** Wraps past 2^31, so the result counts only if `isShortNumber` or `isPlainId` agrees. */
function withDigit(value: number, byte: number): number {
  return (Math.imul(value, 10) + byte - Byte.Zero) | 0;
}

/** Whether a run of digits is one to nine long, with no leading zero. */
function isShortNumber(bytes: Buffer, start: number, end: number): boolean {
  return end - start === 1 || (end > start && end - start <= 9 && bytes[start] !== Byte.Zero);
}

/** The rows that `scanPairs` may take. */
export interface RowShape {
  /** The byte between fields. A space stands for any run of spaces and tabs. */
  readonly separator: number;
  /** The positions of the two ends, from 0, with `first` below `second`. */
  readonly first: number;
  readonly second: number;
  readonly fewestFields: number;
  readonly mostFields: number;
  /** A letter that must be the whole first field, or 0. */
  readonly tag: number;
  /** The numbers that an end may be. With `highest` above `HIGHEST_PLAIN_ID`, any run of digits is a label. */
  lowest: number;
  highest: number;
  /** A row whose value after the ends is 0 is left to the caller. */
  readonly stopsAtZero?: boolean;
}

/** Two vertex numbers, after `tag` if one is given, and then up to `extras` values. */
export function indexRows(tag: string, extras: number, lowest: number, highest: number): RowShape {
  const first = tag.length;
  const fields = { fewestFields: first + 2, mostFields: first + 2 + extras };
  return { separator: Byte.Space, first, second: first + 1, ...fields, tag: tag.charCodeAt(0) || 0, lowest, highest };
}

/**
 * The hot path of reading: adds the edges of numeric rows, straight from their bytes. It stops at the end of the
 * block or before the first line that it is not sure of, and never judges that line: the caller does.
 */
export function scanPairs(lines: Lines, shape: RowShape, builder: GraphBuilder): void {
  const first = shape.tag === 0 ? 0 : 1;
  const mayBeBare = shape.first === first && shape.second === first + 1 && shape.fewestFields === first + 2;
  for (let line = 0; line !== lines.line; ) {
    if (mayBeBare) scanBareRows(lines, shape, builder);
    line = lines.line;
    scanAnyRows(lines, shape, builder, Math.min(lines.at + STRETCH, lines.bytes.length));
  }
}

/** Rows of any shape that start before `limit`. It is one long loop so that its state stays in registers. */
function scanAnyRows(lines: Lines, shape: RowShape, builder: GraphBuilder, limit: number): void {
  const bytes = lines.bytes;
  const { separator, first, second, fewestFields, mostFields, tag, lowest, stopsAtZero = false } = shape;
  const anyDigits = shape.highest > HIGHEST_PLAIN_ID;
  const highest = Math.min(shape.highest, HIGHEST_PLAIN_ID) | 0;
  const spaced = separator === Byte.Space;
  const padding = separator === Byte.Tab ? Byte.Space : Byte.Tab;
  const otherSeparator = spaced ? Byte.Tab : separator;

  rows: for (let at = lines.at; at < limit; lines.at = at, lines.line++) {
    let byte = bytes[at];
    let fields = 0;
    let u = 0;
    let v = 0;
    if (tag !== 0 && (byte !== tag || bytes[at + 1] > Byte.Space)) break;
    while (byte === Byte.Space || byte === padding) byte = bytes[++at];
    if (byte === Byte.Hash || byte === Byte.Percent) break;

    for (;;) {
      if (fields === first || fields === second) {
        const start = at;
        let id = 0;
        for (; isDigit(byte); byte = bytes[++at]) id = withDigit(id, byte);
        if (at === start) break rows;
        if (!isShortNumber(bytes, start, at)) {
          if (!anyDigits || !endsField(bytes, at, separator)) break rows;
          if (!isPlainId(bytes, start, at)) id = builder.idOfText(bytes, start, at);
        } else if (id < lowest || id > highest) break rows;
        if (fields === first) u = id;
        else v = id;
      } else if (spaced && byte === Byte.OpenBrace && fields > second) {
        // NetworkX writes an edge's attributes as a dictionary, which is not a column.
        while (byte !== Byte.LineFeed && byte !== Byte.Return) byte = bytes[++at];
        break;
      } else {
        if (fields === 0 ? startsTotal(bytes, at) : stopsAtZero && startsZero(bytes, at)) break rows;
        for (
          ;
          byte !== separator && byte !== otherSeparator && byte !== Byte.LineFeed && byte !== Byte.Return;
          byte = bytes[++at]
        ) {
          if (byte === Byte.Quote) break rows;
        }
      }
      fields++;

      const fieldEnd = at;
      while (byte === Byte.Space || byte === padding) byte = bytes[++at];
      if (byte === Byte.LineFeed || byte === Byte.Return) break;
      if (spaced ? at === fieldEnd : byte !== separator) break rows;
      if (!spaced) for (byte = bytes[++at]; byte === Byte.Space || byte === padding; ) byte = bytes[++at];
    }

    if (fields < fewestFields || fields > mostFields) break;
    builder.addIds(u, v);
    at = startOfNextLine(bytes, at);
  }
}

/**
 * Adds the plain rows whose two labels are vertices already, and so have passed every test that a label gets.
 * Like `scanPairs`, it stops before any other line and leaves that to the caller.
 */
export function scanKnownNames(lines: Lines, shape: RowShape, builder: GraphBuilder): void {
  const bytes = lines.bytes;
  const { separator, first, second, fewestFields, mostFields } = shape;
  const spaced = separator === Byte.Space;
  const otherSeparator = spaced ? Byte.Tab : separator;
  for (let at = lines.at; at < bytes.length; lines.at = at, lines.line++) {
    if (startsOddly(bytes[at]) || (first > 0 && startsTotal(bytes, at))) return;
    let fields = 0;
    let u = 0;
    let v = 0;
    for (; ; at++) {
      const start = at;
      let byte = bytes[at];
      if (spaced && startsOddly(byte)) return;
      while (byte !== separator && byte !== otherSeparator && byte !== Byte.LineFeed && byte !== Byte.Return) {
        if (byte === Byte.Quote) return;
        byte = bytes[++at];
      }
      if (fields === first) u = builder.knownIdOfText(bytes, start, at);
      else if (fields === second) v = builder.knownIdOfText(bytes, start, at);
      fields++;
      if (byte === Byte.LineFeed || byte === Byte.Return) break;
    }
    if (u === 0 || v === 0 || fields < fewestFields || fields > mostFields) return;
    builder.addIds(u, v);
    at = startOfNextLine(bytes, at);
  }
}

/** Whether a field that starts so may be padding, a comment or a dictionary. */
function startsOddly(byte: number): boolean {
  return byte <= Byte.Space || byte === Byte.Hash || byte === Byte.Percent || byte === Byte.OpenBrace;
}

/** Interning a label makes it a vertex, so digits that only start a longer label must not be interned. */
function endsField(bytes: Buffer, end: number, separator: number): boolean {
  let at = end;
  if (separator !== Byte.Space) while (bytes[at] === Byte.Space) at++;
  const byte = bytes[at];
  return (
    byte === separator ||
    byte === Byte.LineFeed ||
    byte === Byte.Return ||
    (separator === Byte.Space && byte === Byte.Tab)
  );
}

/** A spreadsheet's row of totals is not an edge, though its sums may stand in the columns of the ends. */
function startsTotal(bytes: Buffer, at: number): boolean {
  return (
    (bytes[at] === Byte.UpperT || bytes[at] === Byte.LowerT) && /^total/i.test(bytes.toString("latin1", at, at + 5))
  );
}

/** Whether a number has no digit but 0 before its end or its exponent. */
function startsZero(bytes: Buffer, start: number): boolean {
  let at = start;
  while (bytes[at] > Byte.Space && bytes[at] <= Byte.Zero) at++;
  return !isDigit(bytes[at]);
}

function isPlainId(bytes: Buffer, start: number, end: number): boolean {
  if (end - start !== 10 || bytes[start] === Byte.Zero) return false;
  let value = 0;
  for (let at = start; at < end; at++) value = 10 * value + bytes[at] - Byte.Zero;
  return value <= HIGHEST_PLAIN_ID;
}
