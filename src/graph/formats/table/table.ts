import type { Outcome, Reading } from "../reader.js";
import { indexRows, scanPairs } from "../scan.js";
import { quoted } from "../wording.js";

/** Numeric edge lists, separated by spaces or tabs. */
export async function readTable({ lines, builder }: Reading): Promise<Outcome> {
  const shape = indexRows("", 0, 0, Number.POSITIVE_INFINITY);
  await lines.drain(
    () => scanPairs(lines, shape, builder),
    ({ text, number }) => {
      if (!/^[#%]/.test(text)) throw lines.fault(number, `expected two numbers but found ${quoted(text)}.`);
    },
  );
  return {};
}
