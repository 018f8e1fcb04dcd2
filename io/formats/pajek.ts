import { grouped, quoted } from "../../core/wording.js";
import {
  addDeclaredVertices,
  type Declared,
  declare,
  fieldsOf,
  isWhole,
  noteDirection,
  VALUES_IGNORED,
  vertexFault,
} from "./declared.js";
import { fileFault } from "./input/faults.js";
import type { Line } from "./input/lines.js";
import { type Outcome, type Reading, warn } from "./reader.js";
import { indexRows, scanPairs } from "./scan.js";

const LINK_SECTIONS = ["edges", "arcs", "edgeslist", "arcslist", "matrix"] as const;
/** The other parts of a project file. Each has a "*Vertices" of its own. */
const OTHER_OBJECTS = /^(?:partition|vector|permutation|cluster|hierarchy)$/;

type Section = (typeof LINK_SECTIONS)[number] | "start" | "vertices" | "other";

function isComment(text: string): boolean {
  return /^[%#]|^\/\*/.test(text);
}

class PajekReader {
  private readonly reading: Reading;
  private declared?: Declared;
  /** In a two-mode network, the vertices of the first mode. A matrix then has these as rows and the rest as columns. */
  private firstMode = 0;
  /** The first line of the prose above the vertices. */
  private title?: Line;
  private section: Section = "start";
  private hasLinkSection = false;
  private hasWeights = false;
  private arcs = 0;
  private matrixEntries = 0;
  private shape = indexRows("", 0, 1, 0);

  constructor(reading: Reading) {
    this.reading = reading;
  }

  /** Takes plain rows of "*Edges" and "*Arcs" at the scanner's speed. */
  scan(): void {
    const { lines, builder } = this.reading;
    if (this.section !== "arcs" && (this.section !== "edges" || builder.mutual)) return;
    const before = builder.rows;
    scanPairs(lines, this.shape, builder);
    if (this.section === "arcs") this.arcs += builder.rows - before;
  }

  handle(line: Line): void {
    if (isComment(line.text)) return;
    if (line.text.startsWith("*")) this.startSection(line);
    else if (this.section === "vertices") this.readVertex(line);
    else if (this.section === "matrix") this.readMatrixRow(line);
    else if (this.section === "start") this.title ??= line;
    else if (this.section !== "other") this.readLinks(line);
  }

  finish(): void {
    const { lines, builder, notes } = this.reading;
    this.endMatrix();
    if (this.title && !this.declared) this.expectVertices(this.title);
    if (this.title) notes.push(`Skipped the text above "*Vertices", starting with ${quoted(this.title.text)}.`);
    if (!this.declared || !this.hasLinkSection) {
      const missing = this.declared ? '"*Edges", "*Arcs" or "*Matrix"' : '"*Vertices"';
      throw fileFault(lines.name, `has no line ${missing}. The file may be cut short.`);
    }
    if (this.hasWeights) notes.push(VALUES_IGNORED);
    if (this.firstMode > 0) warn(this.reading, "The network has two modes, which were read as one set of vertices.");
    builder.undirected = this.arcs === 0;
    noteDirection(this.reading, this.arcs);
    addDeclaredVertices(this.reading, this.declared, 1);
  }

  private expectVertices({ text, number }: Line): never {
    throw this.reading.lines.fault(number, `expected "*Vertices COUNT" but found ${quoted(text)}.`);
  }

  private startSection(line: Line): void {
    const { lines } = this.reading;
    const [word, count, firstMode] = fieldsOf(line.text.slice(1).toLowerCase());
    const links = LINK_SECTIONS.find((name) => name === word.replace(/:.*/, ""));
    this.endMatrix();
    if (OTHER_OBJECTS.test(word)) this.section = "other";
    else if (word === "vertices" && this.section === "other") return;
    else if (word === "network" || word === "vertices") {
      if (this.declared)
        throw lines.fault(line.number, "a second network starts here. Save each in a file of its own.");
      this.section = word === "network" ? "start" : "vertices";
      if (word === "network") return;
      if (!isWhole(count)) this.expectVertices(line);
      this.declared = declare(lines, line.number, count, "0");
      this.firstMode = isWhole(firstMode) && Number(firstMode) < Number(count) ? Number(firstMode) : 0;
      this.shape = indexRows("", 0, 1, this.declared.vertices);
    } else if (links) {
      if (!this.declared) this.expectVertices(this.title ?? line);
      this.section = links;
      this.hasLinkSection = true;
      this.matrixEntries = 0;
    } else if (word !== "description") throw lines.fault(line.number, `${quoted(line.text)} is not a Pajek section.`);
  }

  private vertexOf(field: string, line: number): number {
    const declared = this.declared as Declared;
    const vertex = Number(field);
    if (isWhole(field) && vertex >= 1 && vertex <= declared.vertices) return vertex;
    throw vertexFault(this.reading.lines, line, field, declared);
  }

  private readVertex({ text, number }: Line): void {
    const [, field, inQuotes, bare] = /^(\S+)\s*(?:"(.*?)"(?!\S)|(\S*))/s.exec(text) as RegExpExecArray;
    this.reading.builder.setName(this.vertexOf(field, number), inQuotes ?? bare);
  }

  private addLink(u: number, v: number): void {
    const { builder } = this.reading;
    builder.addIds(u, v);
    if (this.section.startsWith("edges")) builder.addReverse(u, v);
    else this.arcs++;
  }

  private readLinks({ text, number }: Line): void {
    // "2: 5 7" is the link from 5 to 7 in relation 2.
    const [first, ...rest] = fieldsOf(text.replace(/^\d+:\s*(?=\S)/, ""));
    const isList = this.section.endsWith("list");
    const u = this.vertexOf(first, number);
    if (!isList && rest.length === 0) {
      throw this.reading.lines.fault(number, `expected two vertices but found ${quoted(text)}.`);
    }
    for (const field of isList ? rest : rest.slice(0, 1)) this.addLink(u, this.vertexOf(field, number));
    if (isList || rest.length === 1 || this.hasWeights) return;
    this.hasWeights = true;
    this.shape = indexRows("", Number.POSITIVE_INFINITY, 1, this.shape.highest);
  }

  private matrixSize(): { rows: number; columns: number } {
    const { vertices } = this.declared as Declared;
    return { rows: this.firstMode || vertices, columns: vertices - this.firstMode };
  }

  /** A long row may go on over several lines. */
  private readMatrixRow({ text, number }: Line): void {
    const { rows, columns } = this.matrixSize();
    for (const field of fieldsOf(text)) {
      const entry = this.matrixEntries++;
      const value = Number(field);
      if (Number.isNaN(value) || entry >= rows * columns) {
        const expected = entry < rows * columns ? "a number" : `the end of a ${rows} by ${columns} matrix`;
        throw this.reading.lines.fault(number, `expected ${expected} but found ${quoted(field)}.`);
      }
      if (value === 0) continue;
      this.hasWeights ||= value !== 1;
      this.addLink(Math.floor(entry / columns) + 1, this.firstMode + (entry % columns) + 1);
    }
  }

  private endMatrix(): void {
    if (this.section !== "matrix") return;
    const { rows, columns } = this.matrixSize();
    if (this.matrixEntries === rows * columns) return;
    const cause = `has a ${rows} by ${columns} matrix that ends after ${grouped(this.matrixEntries)} entries.`;
    throw fileFault(this.reading.lines.name, `${cause} The file may be cut short.`);
  }
}

/** Pajek: "*Vertices n" with a line for each name, and then sections of edges and arcs between numbers from 1. */
export async function readPajek(reading: Reading): Promise<Outcome> {
  const reader = new PajekReader(reading);
  await reading.lines.drain(
    () => reader.scan(),
    (line) => reader.handle(line),
  );
  reader.finish();
  return {};
}
