import { fieldsOf, isWhole } from "./declared.js";
import { binaryFault, fileFault, unreadFormat } from "./input/faults.js";
import type { Sample } from "./input/lines.js";
import type { FormatName } from "./names.js";

/** Formats with no reader, by how their first lines look once comments are gone. */
const UNREAD: readonly (readonly [start: RegExp, what: string])[] = [
  [/^(?=<).{0,2000}<graphml\b/is, "GraphML"],
  [/^(?=<).{0,2000}<gexf\b/is, "GEXF"],
  [/^<(?:\?xml|!--|!doctype)|^<[\w:]+(?:\s+[\w:]+=.*)?>(?:\n|<|$)/i, "XML"],
  [/^(?:\{\s*(?:["'][^\n]*?["']\s*:|\})|\[\s*(?:[[{("\]]|\d+\s*,))/, "JSON"],
  [/^(?:(?:creator|version)\s.*\n)*graph\s*\[/i, "GML"],
  [/^\*(?:vertices|network|arcs|edges)\b/im, "a Pajek file"],
  [/^(?:strict\s+)?(?:di)?graph\b[^\n,;{]*\s*\{/im, "a Graphviz file"],
  [/^nodedef>/i, "a GDF file"],
  [/^dl(?:\n|[\s,]+n\s*=)/i, "a UCINET DL file"],
];

const OPENING_LINES = 100;
const OPENING_WIDTH = 2000;

function contentOf(sample: Sample): string[] {
  return sample.lines.map(({ text }) => text.trim()).filter((text) => !/^[#%]/.test(text));
}

/** Refuses what no text reader should be given, whatever format was asked for. */
export function refuseUnread(name: string, sample: Sample): void {
  if (sample.lines.length === 0 && sample.whole) throw fileFault(name, "is empty.");
  const opening = contentOf(sample)
    .slice(0, OPENING_LINES)
    .map((text) => text.slice(0, OPENING_WIDTH))
    .join("\n");
  if (/^(?=<)(?:.{0,500}<(?:!doctype html|html[\s>])|<(?:head|body)>\s*<)/is.test(opening)) {
    throw fileFault(name, "is a web page, not a graph. The download may have failed.");
  }
  if (opening.startsWith("version https://git-lfs")) {
    throw fileFault(name, 'is a Git LFS pointer, not a graph. Fetch the file with "git lfs pull".');
  }
  const unread = UNREAD.find(([start]) => start.test(opening));
  if (unread) throw unreadFormat(name, unread[1]);
  if (opening.includes("\0")) throw binaryFault(name);
}

function isDimacs(content: readonly string[]): boolean {
  const first = content.find((text) => !/^c/i.test(text)) ?? "";
  if (/^p\s+[a-z]\S*\s+\S+\s+\d/i.test(first) || /^p\s+(?:edges?|col)\s+\d/i.test(first)) return true;
  // With its first line lost or displaced the file is still DIMACS, and that reader says what is wrong.
  return content.filter((text) => /^e\s+\d+\s+\d+$/.test(text)).length > content.length / 2;
}

/** Files of bare numbers differ only in how the first line relates to the others. */
function numericFormat(content: readonly string[], extension: string): FormatName | undefined {
  const [header, ...rows] = content.map((text) => fieldsOf(text.slice(0, OPENING_WIDTH)));
  if (!header?.every(isWhole)) return undefined;
  const isSize = header.length === 3;
  if (isSize && extension === "mtx") return "mtx";
  if (header.length < 2 || header.length > 4) return undefined;
  if (extension === "graph" || extension === "metis") return "metis";
  if (rows.length === 0 || !rows.every((row) => row.every(isWhole))) return undefined;
  const isCode = /^[01]{1,3}$/.test(header[2] ?? "0");
  if (isSize && header[0] === header[1] && rows.every((row) => row.length === 2)) {
    if (!isCode || rows.length === Number(header[2])) return "mtx";
  }
  // One odd line is more likely a fault in an edge list, and is best reported as that.
  const oddRows = rows.filter((row) => row.length !== header.length).length;
  const vertices = Number(header[0]);
  const inRange = header.length > 2 || rows.every((row) => row.every((v) => Number(v) >= 1 && Number(v) <= vertices));
  return isCode && oddRows > 1 && rows.length <= vertices && inRange ? "metis" : undefined;
}

/** The content decides where it can; the name only settles what the content leaves open. */
export function detectFormat(path: string, sample: Sample): FormatName {
  if (sample.lines.some(({ text }) => /^\s*%+\s*MatrixMarket\s/i.test(text))) return "mtx";
  const content = contentOf(sample);
  if (isDimacs(content)) return "dimacs";
  const extension = /\.(\w+?)(?:\.gz)*$/.exec(path.toLowerCase())?.[1] ?? "";
  if (/^(?:clq|col|dimacs)$/.test(extension) && /^[cpe](?:\s|$)/i.test(content[0] ?? "c")) return "dimacs";
  return numericFormat(content, extension) ?? "edgelist";
}
