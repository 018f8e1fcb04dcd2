import { isFields } from "../../core/certificate/fields.js";
import type { Fields } from "../../core/certificate/format.js";
import type { Text } from "./input/encoding.js";

const MOST_RESULT_BYTES = 2 ** 28;

export function isResult(value: unknown): value is Fields {
  return isFields(value) && ("policy" in value || "points" in value);
}

export function startsLikeJson({ head }: Text): boolean {
  return /^\s*\{\s*"/.test(head.toString("latin1", 0, 200));
}

/** What `--json` printed, or undefined if the text is something else. */
export async function readResult(text: Text): Promise<Fields | undefined> {
  if (!startsLikeJson(text)) return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of text.all) {
    size += chunk.length;
    if (size > MOST_RESULT_BYTES) return undefined;
    chunks.push(chunk);
  }
  try {
    const result: unknown = JSON.parse(Buffer.concat(chunks).toString());
    return isResult(result) ? result : undefined;
  } catch {
    return undefined;
  }
}
