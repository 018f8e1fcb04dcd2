import { counted, grouped, quoted } from "../../core/wording.js";
import {
  addDeclaredVertices,
  countFault,
  type Declared,
  declare,
  fieldsOf,
  isWhole,
  VALUES_IGNORED,
  vertexFault,
} from "./declared.js";
import { Byte } from "./input/byte.js";
import { fileFault } from "./input/faults.js";
import { type Lines, startOfNextLine } from "./input/lines.js";
import type { Outcome, Reading } from "./reader.js";

const IF_NOT_METIS = " If it is an edge list and not METIS, pass --format edgelist.";

interface Header extends Declared {
  /** The values before a vertex's neighbours: its size and its weights. */
  readonly leadingValues: number;
  readonly hasEdgeWeights: boolean;
}

async function readHeader(lines: Lines): Promise<Header> {
  const line = await lines.takeFirst((text) => /^[%#]/.test(text));
  if (!line) throw fileFault(lines.name, 'ends before the line "VERTICES EDGES". The file may be cut short.');
  const fields = fieldsOf(line.text);
  const [vertices, edges, code = "0", weights = "1"] = fields;
  if (fields.length < 2 || fields.length > 4 || !fields.every(isWhole) || !/^[01]{1,3}$/.test(code)) {
    throw lines.fault(line.number, `expected "VERTICES EDGES [FORMAT]" but found ${quoted(line.text)}.${IF_NOT_METIS}`);
  }
  const [hasSize, hasWeights, hasEdgeWeights] = [...code.padStart(3, "0")].map((digit) => digit === "1");
  const leadingValues = (hasSize ? 1 : 0) + (hasWeights ? Math.max(1, Number(weights)) : 0);
  return { ...declare(lines, line.number, vertices, edges), leadingValues, hasEdgeWeights };
}

function fingerprint(lower: number, higher: number): number {
  const mixed = Math.imul(Math.imul(lower, 0x9e3779b1) ^ higher, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
}

/** Reads the lists of neighbours, and adds each edge from its lower end only. */
class ListScanner {
  /** The lists read so far. */
  vertices = 0;
  /** Neighbours listed, over all lists. */
  mentions = 0;
  /** Fingerprints added from lower ends less those from higher ends: 0 when both ends list every edge. */
  imbalance = 0;
  private readonly reading: Reading;
  private readonly header: Header;

  constructor(reading: Reading, header: Header) {
    this.reading = reading;
    this.header = header;
  }

  scanBlock(): void {
    const { lines } = this.reading;
    while (lines.inBlock) {
      let at = lines.at;
      while (lines.bytes[at] === Byte.Space || lines.bytes[at] === Byte.Tab) at++;
      const byte = lines.bytes[at];
      if (byte === Byte.Percent || byte === Byte.Hash) lines.take();
      else if (this.vertices < this.header.vertices) this.scanList(++this.vertices);
      else if (lines.skipEmpty() && /^\s*[^\s%#]/.test(lines.take().text)) {
        const claim = `the ${counted(this.header.vertices, "vertex", "vertices")} that line ${this.header.line} declares`;
        throw lines.fault(lines.line - 1, `there are more lists than ${claim}.${IF_NOT_METIS}`);
      }
    }
  }

  private scanList(u: number): void {
    const { lines, builder } = this.reading;
    const { vertices, leadingValues, hasEdgeWeights } = this.header;
    const bytes = lines.bytes;
    let at = lines.at;
    let byte = bytes[at];
    for (let valuesToSkip = leadingValues; ; ) {
      while (byte === Byte.Space || byte === Byte.Tab) byte = bytes[++at];
      if (byte === Byte.LineFeed || byte === Byte.Return) {
        if (valuesToSkip > 0) throw lines.fault(lines.line, `a weight is missing.${IF_NOT_METIS}`);
        break;
      }
      if (valuesToSkip > 0) {
        while (byte !== Byte.Space && byte !== Byte.Tab && byte !== Byte.LineFeed && byte !== Byte.Return)
          byte = bytes[++at];
        valuesToSkip--;
        continue;
      }
      const start = at;
      let v = 0;
      for (; byte >= Byte.Zero && byte <= Byte.Nine && v <= vertices; byte = bytes[++at]) v = 10 * v + byte - Byte.Zero;
      if (v < 1 || v > vertices || byte > Byte.Space) {
        const [field] = fieldsOf(bytes.toString("utf8", start, start + 80));
        throw vertexFault(lines, lines.line, field, this.header, IF_NOT_METIS);
      }
      if (u <= v) builder.addIds(u, v);
      if (u !== v) this.imbalance = (this.imbalance + (u < v ? fingerprint(u, v) : -fingerprint(v, u))) | 0;
      this.mentions++;
      if (hasEdgeWeights) valuesToSkip = 1;
    }
    lines.at = startOfNextLine(bytes, at);
    lines.line++;
  }
}

/** METIS: `n m [format]`, and then a line of neighbours for each vertex from 1. An empty line is a vertex too. */
export async function readMetis(reading: Reading): Promise<Outcome> {
  const { lines, builder, notes } = reading;
  const header = await readHeader(lines);
  if (header.leadingValues > 0 || header.hasEdgeWeights) notes.push(VALUES_IGNORED);
  builder.undirected = true;
  const scanner = new ListScanner(reading, header);
  while (await lines.more()) scanner.scanBlock();

  // Editors trim empty lines from the end of a file, so lists may be missing as long as no edge is.
  if (scanner.vertices < header.vertices && (scanner.imbalance !== 0 || builder.rows < header.edges)) {
    const cause = `declares ${grouped(header.vertices)} vertices but ends after ${grouped(scanner.vertices)}.`;
    throw fileFault(lines.name, `${cause} The file may be cut short.${IF_NOT_METIS}`);
  }
  if (scanner.imbalance !== 0) {
    const cause = "lists an edge at only one of its ends. A line may be missing, or an empty one added.";
    throw fileFault(lines.name, `${cause}${IF_NOT_METIS}`);
  }
  addDeclaredVertices(reading, header, 1);
  const counts = [builder.rows, scanner.mentions, Math.floor(scanner.mentions / 2)];
  return {
    check: ({ edges }) => {
      if (![edges, ...counts].includes(header.edges)) throw countFault(lines, header, edges, IF_NOT_METIS);
    },
  };
}
