// Formats that have no reader, and would otherwise pass for a table.

import { fieldsOf } from "./declared.js";
import { contentOf, extensionOf, OPENING_WIDTH } from "./detect.js";
import { binaryFault, fileFault, unreadFormat } from "./input/faults.js";
import type { Sample } from "./input/lines.js";
import { mostly } from "./table/cells.js";

const OPENING_LINES = 100;

/** By how their first lines look once comments are gone. */
const BY_OPENING: readonly (readonly [start: RegExp, what: string])[] = [
  [/^(?:strict\s+)?(?:di)?graph\b[^\n,;{]*\s*\{/im, "a Graphviz file"],
  [/^>>(?:graph|sparse|digraph)6<</, "a graph6 file"],
  [/^nodedef>/i, "a GDF file"],
  [/^dl(?:\n|[\s,]+n\s*=)/i, "a UCINET DL file"],
  [/^LEDA\.GRAPH\n/, "a LEDA file"],
  [/^\(tlp\b/, "a Tulip file"],
  [/^\*(?:node|tie) (?:data|properties)\n/i, "a VNA file"],
  [/^33D32945 STP/i, "a SteinLib file"],
  [/^@(?:prefix|base) /, "a Turtle file"],
  [/^(?:graph|flowchart) (?:TD|TB|LR|RL|BT);?\n/, "a Mermaid diagram"],
];

/** Blocks of neighbours, each below "# vertex". The vertices that head blocks are neighbours in others. */
function isLgl(texts: readonly string[]): boolean {
  const heads = texts.flatMap((text) => /^# ?(\S+)$/.exec(text)?.[1] ?? []);
  const rows = texts.filter((text) => !text.startsWith("#")).map(fieldsOf);
  const isBlocks = texts[0].startsWith("#") && heads.length + rows.length === texts.length && heads.length > 1;
  const neighbours = new Set(rows.map(([first]) => first));
  const repeatsHead = texts.some(
    (text, i) => text.startsWith("#") && texts[i + 1]?.startsWith(`${text.slice(1).trim()} `),
  );
  return (
    isBlocks &&
    !repeatsHead &&
    rows.every((row) => row.length <= 2) &&
    mostly(heads.slice(1), (head) => neighbours.has(head))
  );
}

/** A line for each node, then "#" alone, then edges between those nodes. */
function isTgf(texts: readonly string[]): boolean {
  const at = texts.indexOf("#");
  const ids = new Set(texts.slice(0, Math.max(0, at)).map((text) => fieldsOf(text)[0]));
  const edges = texts.slice(at + 1).map((text) => fieldsOf(text).slice(0, 2));
  return at > 1 && ids.size === at && edges.length > 0 && edges.every((ends) => ends.every((id) => ids.has(id)));
}

/** The content tells, or the name does. */
const LOOKALIKES: readonly (readonly [ending: RegExp, what: string, test?: (texts: readonly string[]) => boolean])[] = [
  [/^lgl$/, "an LGL file", isLgl],
  [/^tgf$/, "a Trivial Graph Format (TGF) file", isTgf],
  [/^sif$/, "a SIF file"],
  [/^lad$/, "a LAD file"],
  [/^[gsd]6$/, "a graph6 file"],
  [/^ya?ml$/, "a YAML file"],
];

/** Refuses what no reader of lines should be given, whatever format was asked for. */
export function refuseUnread(name: string, sample: Sample): void {
  const opening = contentOf(sample)
    .slice(0, OPENING_LINES)
    .map((text) => text.slice(0, OPENING_WIDTH))
    .join("\n");
  if (opening.startsWith("version https://git-lfs")) {
    throw fileFault(name, 'is a Git LFS pointer, not a graph. Fetch the file with "git lfs pull".');
  }
  const unread = BY_OPENING.find(([start]) => start.test(opening));
  if (unread) throw unreadFormat(name, unread[1]);
  if (opening.includes("\0")) throw binaryFault(name);
}

/** For a file of which the user has said nothing. */
export function refuseLookalike(name: string, path: string, { lines }: Sample): void {
  const texts = lines.map(({ text }) => text.trim().slice(0, OPENING_WIDTH));
  const unread = LOOKALIKES.find(([ending, , test]) => ending.test(extensionOf(path)) || test?.(texts));
  if (unread) throw unreadFormat(name, unread[1]);
}
