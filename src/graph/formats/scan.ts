import { type GraphBuilder, HIGHEST_PLAIN_ID } from "../builder.js";
import type { Lines } from "./input/lines.js";

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const ZERO = 48;
const NINE = 57;
const OPEN_BRACE = 123;
const PLAIN_DIGITS = 9;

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
}

/** Two vertex numbers, after `tag` if one is given, and then up to `extras` values. */
export function indexRows(tag: string, extras: number, lowest: number, highest: number): RowShape {
  const first = tag.length;
  const fields = { fewestFields: first + 2, mostFields: first + 2 + extras };
  return { separator: SPACE, first, second: first + 1, ...fields, tag: tag.charCodeAt(0) || 0, lowest, highest };
}

/**
 * The hot path of reading: adds the edges of plain numeric rows, straight from their bytes. It stops at the end of
 * the block or before the first line that it is not sure of, and never judges that line: the caller does.
 * It is one loop without calls because each byte is loaded once and its state stays in registers.
 */
export function scanPairs(lines: Lines, shape: RowShape, builder: GraphBuilder): void {
  const bytes = lines.bytes;
  const { separator, first, second, fewestFields, mostFields, tag, lowest } = shape;
  const anyDigits = shape.highest > HIGHEST_PLAIN_ID;
  const highest = Math.min(shape.highest, HIGHEST_PLAIN_ID) | 0;
  const spaced = separator === SPACE;
  const padding = separator === TAB ? SPACE : TAB;
  const otherSeparator = spaced ? TAB : separator;

  rows: for (let at = lines.at; at < bytes.length; lines.at = at, lines.line++) {
    let byte = bytes[at];
    let fields = 0;
    let u = 0;
    let v = 0;
    if (tag !== 0 && (byte !== tag || bytes[at + 1] > SPACE)) break;
    while (byte === SPACE || byte === padding) byte = bytes[++at];
    if (byte === HASH || byte === PERCENT) break;

    for (;;) {
      if (fields === first || fields === second) {
        const start = at;
        let id = 0;
        for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) id = (Math.imul(id, 10) + byte - ZERO) | 0;
        const digits = at - start;
        if (digits === 0) break rows;
        if (digits > PLAIN_DIGITS || (digits > 1 && bytes[start] === ZERO)) {
          if (!anyDigits || !endsField(bytes, at, separator)) break rows;
          if (!isPlainId(bytes, start, at)) id = builder.idOfText(bytes, start, at);
        } else if (id < lowest || id > highest) break rows;
        if (fields === first) u = id;
        else v = id;
      } else if (spaced && byte === OPEN_BRACE && fields > second) {
        // NetworkX writes an edge's attributes as a dictionary, which is not a column.
        while (byte !== LF && byte !== CR) byte = bytes[++at];
        break;
      } else {
        for (; byte !== separator && byte !== otherSeparator && byte !== LF && byte !== CR; byte = bytes[++at]) {
          if (byte === QUOTE) break rows;
        }
      }
      fields++;

      const fieldEnd = at;
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      if (byte === LF || byte === CR) break;
      if (spaced ? at === fieldEnd : byte !== separator) break rows;
      if (!spaced) for (byte = bytes[++at]; byte === SPACE || byte === padding; ) byte = bytes[++at];
    }

    if (fields < fewestFields || fields > mostFields) break;
    builder.addIds(u, v);
    at += byte === CR && at + 1 < bytes.length && bytes[at + 1] === LF ? 2 : 1;
  }
}

/** Interning a label makes it a vertex, so digits that only start a longer label must not be interned. */
function endsField(bytes: Buffer, end: number, separator: number): boolean {
  let at = end;
  if (separator !== SPACE) while (bytes[at] === SPACE) at++;
  const byte = bytes[at];
  return byte === separator || byte === LF || byte === CR || (separator === SPACE && byte === TAB);
}

function isPlainId(bytes: Buffer, start: number, end: number): boolean {
  if (end - start !== PLAIN_DIGITS + 1 || bytes[start] === ZERO) return false;
  let value = 0;
  for (let at = start; at < end; at++) value = 10 * value + bytes[at] - ZERO;
  return value <= HIGHEST_PLAIN_ID;
}
