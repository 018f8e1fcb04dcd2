import { type GraphBuilder, HIGHEST_PLAIN_ID } from "../builder.js";
import type { Lines } from "./input/lines.js";

/** The rows taken in one call. A running function is never swapped for its optimised version. */
const BATCH = 2 ** 12;
/** The scanner reads whole words, so it looks past the last byte. */
const PADDING = 16;

interface Copy {
  readonly of: Buffer;
  readonly text: Uint8Array;
  readonly pairs: Int32Array;
}

/** The block in each builder's workbench. The scan is taken up many times in one block, and copies it once. */
const copies = new WeakMap<GraphBuilder, Copy>();

function copyOf(bytes: Buffer, builder: GraphBuilder): Copy {
  const known = copies.get(builder);
  if (known?.of === bytes) return known;
  const plan = { pairs: [Int32Array, 2 * BATCH], text: [Uint8Array, bytes.length + PADDING] } as const;
  const copy = { of: bytes, ...builder.workbench.layOut(plan) };
  copy.text.fill(0, bytes.length).set(bytes);
  copies.set(builder, copy);
  return copy;
}

/** Adds the commonest rows by far, at several times the speed: two short numbers with one separator and nothing else. */
export function scanBareRows(
  lines: Lines,
  { tag, separator, lowest, highest }: { tag: number; separator: number; lowest: number; highest: number },
  builder: GraphBuilder,
): void {
  const { text, pairs } = copyOf(lines.bytes, builder);
  const { loops } = builder.workbench;
  const top = Math.min(highest, HIGHEST_PLAIN_ID);
  for (let rows = BATCH; rows === BATCH; ) {
    rows = loops.scanBareRows(text.byteOffset + lines.at, tag, separator, lowest, top, pairs.byteOffset, BATCH);
    if (rows === 0) return;
    builder.addManyIds(pairs.subarray(0, 2 * rows));
    lines.at = loops.stoppedAt.value - text.byteOffset;
    lines.line += rows;
  }
}
