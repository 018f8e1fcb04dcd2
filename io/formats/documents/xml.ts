import { SaxesParser } from "saxes";
import { printable, quoted } from "../../../core/wording.js";
import { fileFault } from "../input/faults.js";
import type { DocumentReading, Outcome } from "../reader.js";
import { Gexf } from "./gexf.js";
import { GraphMl } from "./graphml.js";
import { Roster } from "./roster.js";
import type { Dialect } from "./xml-dialect.js";

const DIALECTS = new Map<string, new (reading: DocumentReading, roster: Roster) => Dialect>([
  ["graphml", GraphMl],
  ["gexf", Gexf],
]);

interface Capture {
  readonly depth: number;
  readonly deliver: (text: string) => void;
  text: string;
}

/** Streams a document to the dialect that its root names. saxes expands no declared entity and fetches nothing. */
class XmlReader {
  root = "";
  private readonly reading: DocumentReading;
  private readonly roster: Roster;
  private readonly parser = new SaxesParser();
  private readonly path: string[] = [];
  private dialect?: Dialect;
  private capture?: Capture;
  /** The characters given to the parser since it last found a tag. */
  private sinceTag = 0;
  /** Blank lines before the declaration are not XML, but templates leave them, so the parser is not shown them. */
  private blankLines = 0;
  private started = false;

  constructor(reading: DocumentReading, roster: Roster) {
    this.reading = reading;
    this.roster = roster;
    const { parser } = this;
    parser.on("opentag", ({ name, attributes }) => this.open(name.slice(name.indexOf(":") + 1), attributes));
    parser.on("closetag", () => this.close());
    parser.on("text", (text) => this.addText(text));
    parser.on("cdata", (text) => this.addText(text));
    parser.on("doctype", (doctype) => {
      if (!doctype.includes("<!ENTITY")) return;
      throw reading.text.fault("the file declares entities, which are not expanded. Write their text out.", this.line);
    });
    parser.on("error", ({ message }) => {
      const cause = printable(message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 100));
      throw reading.text.fault(`the XML is not well formed (${cause}).`, this.line);
    });
  }

  private get line(): number {
    return this.parser.line + this.blankLines;
  }

  write(piece: string): void {
    const shown = this.started ? piece : piece.trimStart();
    this.blankLines += piece.slice(0, piece.length - shown.length).match(/\r\n?|\n/g)?.length ?? 0;
    this.started ||= shown !== "";
    this.sinceTag += piece.length;
    this.parser.write(shown);
    this.reading.text.line = this.line;
    this.reading.text.checkLength(this.sinceTag);
  }

  end(): void {
    if (this.path.length > 0 || !this.dialect) {
      const where = this.dialect ? `inside the element ${quoted(this.path.at(-1) ?? "")}` : "before its first element";
      throw fileFault(this.reading.text.name, `ends ${where}. The file may be cut short.`);
    }
    this.parser.close();
  }

  private open(name: string, attributes: Record<string, string>): void {
    const { path, reading, line } = this;
    const parent = path.at(-1) ?? "";
    this.sinceTag = 0;
    reading.text.line = line;
    reading.text.checkDepth(path.push(name));
    if (this.dialect) {
      const deliver = this.dialect.open({ name, parent, attributes, line });
      if (deliver) this.capture = { depth: path.length, deliver, text: "" };
      return;
    }
    const Found = DIALECTS.get(name);
    if (!Found) throw fileFault(reading.text.name, `is XML with the root ${quoted(name)}, not GraphML or GEXF.`);
    this.dialect = new Found(reading, this.roster);
    this.root = name;
  }

  private addText(text: string): void {
    if (!this.capture) return;
    this.capture.text += text;
    this.reading.text.checkLength(this.capture.text.length);
  }

  private close(): void {
    this.sinceTag = 0;
    if (this.capture?.depth === this.path.length) {
      this.capture.deliver(this.capture.text);
      this.capture = undefined;
    }
    const name = this.path.pop() ?? "";
    this.dialect?.close?.(name);
  }
}

/** GraphML or GEXF. */
export async function readXml(reading: DocumentReading): Promise<Outcome> {
  const roster = new Roster(reading);
  const reader = new XmlReader(reading, roster);
  for await (const piece of reading.text) reader.write(piece);
  reader.end();
  roster.refuseStrangers();
  roster.finish();
  return { format: reader.root };
}
