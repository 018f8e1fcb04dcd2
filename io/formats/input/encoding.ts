import { isAscii, isUtf8 } from "node:buffer";
import { TextDecoder } from "node:util";
import { InputError } from "../../../core/errors.js";
import { quoted } from "../../../core/wording.js";
import type { Input } from "./bytes.js";
import { type Chunks, type Peeked, peek } from "./chunks.js";
import { binaryFault, fileFault, lineFault, unreadFormat } from "./faults.js";

const UTF8_MARK = "efbbbf";
const MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  [UTF8_MARK, "utf-8"],
  ["fffe0000", "utf-32"],
  ["0000feff", "utf-32"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** Western words have an accent here and there; whole words of such bytes are in another script. */
const OTHER_SCRIPT = /[\x80-\xff]{4}/;

/** An author's name in a comment says nothing about the labels. */
const COMMENT = /^(?:[#%]+\s|c\s[^,;\t]*$)/;

function knownName(encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding.replace(/^utf-?16-?(?=[lb]e$|$)/i, "utf-16")).encoding;
  } catch {
    return undefined;
  }
}

function standardName(encoding: string): string {
  const name = knownName(encoding);
  if (name !== undefined) return name;
  throw new InputError(`--encoding ${quoted(encoding)} is not known. Try utf-8, utf-16le, utf-16be or windows-1252.`);
}

/** In UTF-16 the separators and line ends have a zero byte, always on the same side. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let at = head.indexOf(0); at >= 0; at = head.indexOf(0, at + 1)) zeros[at % 2]++;
  if (Math.max(...zeros) < head.length / 32) return undefined;
  if (zeros[1] > 8 * zeros[0]) return "utf-16le";
  return zeros[0] > 8 * zeros[1] ? "utf-16be" : undefined;
}

async function* transcode(chunks: Chunks, encoding: string, name: string): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw fileFault(name, `is cut short or is not valid ${encoding}. Name its encoding with --encoding.`);
    }
  };
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}

/** Editors change a file's encoding and leave its declaration, so one that names a Unicode form proves nothing. */
function declaredInXml(head: Buffer): string | undefined {
  const declared = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(head.toString("latin1", 0, 200))?.[1];
  const encoding = declared === undefined || /ascii/i.test(declared) ? undefined : knownName(declared);
  return encoding?.startsWith("utf") ? undefined : encoding;
}

async function* withoutMark({ head, all }: Peeked): Chunks {
  let skipped = head.toString("hex", 0, 3) === UTF8_MARK ? 3 : 0;
  for await (const chunk of all) {
    yield chunk.subarray(skipped);
    skipped = Math.max(0, skipped - chunk.length);
  }
}

/** Bytes in which every ASCII character is itself, with no byte-order mark. `guard` makes UTF-8 of them. */
export interface Text extends Peeked {
  readonly name: string;
  readonly guard: Utf8Guard;
}

export async function decodeInput(input: Input, requested?: string): Promise<Text> {
  const { head, all, name, notes } = input;
  const named = requested === undefined ? undefined : standardName(requested);
  const marked = MARKS.find(([hex]) => head.toString("hex", 0, 4).startsWith(hex))?.[1];
  if (marked === "utf-32") throw unreadFormat(name, "UTF-32 text", "Save it as UTF-8.");
  const encoding = marked ?? named ?? unmarkedUtf16(head) ?? declaredInXml(head);
  const guard = new Utf8Guard(name, encoding !== undefined, notes);
  if (encoding === undefined) return { head, all, name, guard };
  return { ...(await peek(encoding === "utf-8" ? withoutMark(input) : transcode(all, encoding, name))), name, guard };
}

/**
 * Makes UTF-8 of text that may be Windows-1252. That guess can misspell a label but cannot merge or split vertices,
 * unless a file mixes the two encodings; such a file is refused.
 */
export class Utf8Guard {
  private readonly name: string;
  private readonly notes: string[];
  private isUtf8: boolean | undefined;

  constructor(name: string, stated: boolean, notes: string[]) {
    this.name = name;
    this.notes = notes;
    this.isUtf8 = stated ? true : undefined;
  }

  /** `block` holds whole characters. `firstLine` is asked for the number of its first line only if there is a fault. */
  convert(block: Buffer, firstLine: () => number): Buffer {
    if (isAscii(block) || (this.isUtf8 === true && isUtf8(block))) return block;
    if (block.includes(0)) throw binaryFault(this.name);
    for (const [index, line] of block
      .toString("latin1")
      .split(/\r\n?|\n/)
      .entries()) {
      if (!/[\x80-\xff]/.test(line) || COMMENT.test(line)) continue;
      const valid = isUtf8(Buffer.from(line, "latin1"));
      if (!valid && this.isUtf8 !== true && OTHER_SCRIPT.test(line)) {
        const advice = "Name its encoding with --encoding, such as windows-1251, gbk, shift_jis or euc-kr.";
        throw lineFault(
          this.name,
          firstLine() + index,
          `this line is neither UTF-8 nor Western European text. ${advice}`,
        );
      }
      if (this.isUtf8 === undefined && !valid) {
        this.notes.push("The file is not UTF-8 and was read as Windows-1252. If labels look wrong, pass --encoding.");
      }
      this.isUtf8 ??= valid;
      if (valid !== this.isUtf8) {
        const cause = valid ? "is UTF-8, but earlier lines are not" : "is not UTF-8, as the file was taken to be";
        const advice = "Save it in one encoding, or name that with --encoding.";
        throw lineFault(this.name, firstLine() + index, `this line ${cause}. ${advice}`);
      }
    }
    if (this.isUtf8 !== false) return block;
    // Without `stream`, some releases of Node decode Windows-1252 as Latin-1.
    return Buffer.from(new TextDecoder("windows-1252").decode(block, { stream: true }));
  }
}
