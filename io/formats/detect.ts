import { fieldsOf, isWhole } from "./declared.js";
import type { Text } from "./input/encoding.js";
import { fileFault } from "./input/faults.js";
import type { Sample } from "./input/lines.js";
import type { LineFormat } from "./names.js";

const XML = /^<(?:\?xml|!--|!doctype|(?:\w+:)?(?:graphml|gexf)[\s>])|^<[\w:]+(?:\s+[\w:]+=[^>]*)?>(?:[\r\n<]|$)/i;
const JSON_TEXT = /^(?:\{\s*(?:["'][^\r\n]*?["']\s*:|\})|\[\s*(?:[[{("\]]|\d+\s*,))/;
/** Up to a few lines before the one that opens a document, or an assignment as in a script. */
const WRAPPING =
  /^(?:[^{[<\r\n][^\r\n]*[\r\n]\s*){1,8}?(?=\{\s*"|\[\s*[{[]|<\?xml|<graphml|<gexf)|^(?:\/\*.*?\*\/|(?:var|let|const) \w+ ?=)\s*/s;
/** Keys such as Creator and Version may come before the graph. */
const GML = /^(?:\w+[ \t]+(?:"[^"]*"|[^\s"][^\r\n]*[\r\n])\s*){0,8}graph\s*\[/i;

/** Prose may stand above a Pajek file's first section. */
const PAJEK_TITLE_LINES = 50;
export const OPENING_WIDTH = 2000;

export function contentOf(sample: Sample): string[] {
  return sample.lines.map(({ text }) => text.trim()).filter((text) => !/^[#%]/.test(text));
}

/** The start of a file from its first line that is neither blank nor a comment. */
function openingOf(head: Buffer): string {
  return head.toString("latin1").replace(/^(?:\s|[#%][^\r\n]*)*/, "");
}

/** The formats that are not read line by line. "xml" leaves the choice of GraphML or GEXF to the root element. */
export function detectDocument({ head, name }: Text): "xml" | "json" | "gml" | undefined {
  const opening = openingOf(head);
  if (/^(?=<)(?:.{0,500}<(?:!doctype html|html[\s>])|<(?:head|body)>\s*<)/is.test(opening)) {
    if (!/<(?:graphml|gexf)[\s>]/.test(opening)) {
      throw fileFault(name, "is a web page, not a graph. The download may have failed.");
    }
  }
  if (XML.test(opening)) return "xml";
  if (JSON_TEXT.test(opening)) return "json";
  const wrapped = opening.replace(WRAPPING, "");
  if (XML.test(wrapped) || JSON_TEXT.test(wrapped)) {
    throw fileFault(
      name,
      `is ${XML.test(wrapped) ? "XML" : "JSON"} below a comment, a code fence or other text. Remove what is around it.`,
    );
  }
  return GML.test(opening) ? "gml" : undefined;
}

/** The length of the text that opens a binary DIMACS file, and of the line that states that length. */
export function binaryDimacsPreamble(head: Buffer): { start: number; end: number } | undefined {
  const [lengthLine, length] = /^ *(\d{1,7}) *\r?\n(?=[cp]\s)/.exec(head.toString("latin1", 0, 16)) ?? [];
  if (lengthLine === undefined) return undefined;
  const end = lengthLine.length + Number(length);
  const preamble = head.toString("latin1", lengthLine.length, end);
  return /^p\s+\S+\s+\d+\s+\d/m.test(preamble) && !/^e\s+\d/m.test(preamble)
    ? { start: lengthLine.length, end }
    : undefined;
}

/** NetworkX opens an adjacency list with three comments: the command, the time and the graph's name. */
export function isFromNetworkX({ lines }: Sample): boolean {
  return lines[0].text.startsWith("#") && /^# GMT \w{3} \w{3} /.test(lines[1]?.text ?? "");
}

function isDimacs(content: readonly string[]): boolean {
  const first = content.find((text) => !/^c/i.test(text)) ?? "";
  if (/^p\s+[a-z]\S*\s+\S+\s+\d/i.test(first) || /^p\s+(?:edges?|col)\s+\d/i.test(first)) return true;
  // With its first line lost or displaced the file is still DIMACS, and that reader says what is wrong.
  return content.filter((text) => /^e\s+\d+\s+\d+$/.test(text)).length > content.length / 2;
}

/** Files of bare numbers differ only in how the first line relates to the others. */
function numericFormat(content: readonly string[], extension: string): LineFormat | undefined {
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

export function extensionOf(path: string): string {
  return /\.(\w+?)(?:\.gz|\.bz2)*$/.exec(path.toLowerCase())?.[1] ?? "";
}

/** The content decides where it can; the name only settles what the content leaves open. */
export function detectFormat(path: string, sample: Sample): LineFormat {
  if (sample.lines.some(({ text }) => /^\s*%+\s*MatrixMarket\s/i.test(text))) return "mtx";
  const content = contentOf(sample);
  if (isDimacs(content)) return "dimacs";
  if (content.slice(0, 4).some((text) => /^\*(?:vertices\s+\d|(?:network|arcs|edges)(?:\s|$))/i.test(text)))
    return "pajek";
  if (content.slice(0, PAJEK_TITLE_LINES).some((text) => /^\*vertices\s+\d+(?:\s+\d+)?$/i.test(text))) return "pajek";
  const extension = extensionOf(path);
  if (/^(?:clq|col|dimacs)$/.test(extension) && /^[cpe](?:\s|$)/i.test(content[0] ?? "c")) return "dimacs";
  if (extension === "adjlist" || isFromNetworkX(sample)) return "adjlist";
  return numericFormat(content, extension) ?? "edgelist";
}
