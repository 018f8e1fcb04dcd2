import { quoted } from "../../../core/wording.js";
import { fileFault } from "../input/faults.js";
import { type DocumentReading, type Outcome, warn } from "../reader.js";
import { Roster, SECOND_GRAPH } from "./roster.js";
import { readTokens, refuseUnclosed } from "./tokens.js";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** The keys of a node or an edge that matter. */
const ITEM_KEYS = /^(?:id|label|name|source|target|directed|weight|value)$/;

function textOf(token: string): string {
  if (!token.startsWith('"')) return token;
  return token.slice(1, -1).replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (entity, name, number) => {
    const code = Number(`0${number}`);
    return name ? ENTITIES[name] : code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  });
}

function isTrue(value: string | undefined): boolean | undefined {
  return value === undefined ? undefined : /^(?:1|true)$/i.test(value);
}

/** GML is keys and values, where a value may be a list of the same in brackets. */
class GmlReader {
  private readonly reading: DocumentReading;
  private readonly roster: Roster;
  /** The keys of the open lists. */
  private readonly path: string[] = [];
  /** The key that waits for its value. */
  private key?: string;
  private item?: { readonly values: Map<string, string>; readonly line: number };
  private hasGraph = false;
  private directed = false;
  private nodes = 0;
  /** NetworkX writes nothing before the graph, numbers its nodes from 0, and puts each node itself in "label". */
  private isLikeNetworkX = true;
  private firstRenumbered?: string;

  constructor(reading: DocumentReading) {
    this.reading = reading;
    this.roster = new Roster(reading);
  }

  take(token: string): void {
    const { key } = this;
    this.key = undefined;
    if (key === undefined) {
      if (token === "]" && this.path.length > 0) this.closeList();
      else if (/^[^"[\]\d+.-]/.test(token)) this.key = token.toLowerCase();
      // Outside the graph, such lines as "Creator Gephi 0.9" are not worth a refusal.
      else if (this.path.length > 0 || token === "[" || token === "]") this.refuse("a key", token);
    } else if (token === "]") this.refuse(`a value for ${quoted(key)}`, token);
    else if (token === "[") this.openList(key);
    else if (this.path.length === 0 && token.toLowerCase() === "graph") this.key = "graph";
    else this.setValue(key, token);
  }

  finish(): void {
    const { text } = this.reading;
    refuseUnclosed(text, this.path.length);
    if (!this.hasGraph) throw fileFault(text.name, 'has no "graph [", so it is not GML.');
    this.roster.refuseStrangers();
    this.roster.finish(this.directed);
    if (!this.isLikeNetworkX || !this.firstRenumbered) return;
    const cause = `This GML looks like NetworkX's, whose ids are not the graph's own nodes: ${this.firstRenumbered}.`;
    warn(this.reading, `${cause} Policies hold the ids, and "names" has the nodes. GraphML keeps nodes as ids.`);
  }

  private refuse(expected: string, token: string): never {
    throw this.reading.text.fault(`expected ${expected} but found ${quoted(token)}.`);
  }

  private openList(key: string): void {
    const { text } = this.reading;
    text.checkDepth(this.path.push(key));
    if (key === "graph" && this.path.length === 1) {
      if (this.hasGraph) throw text.fault(SECOND_GRAPH);
      this.hasGraph = true;
    } else if (key === "node" || key === "edge") {
      // A bracket too few or too many would otherwise drop nodes and edges without a word.
      if (this.path.length !== 2 || this.path[0] !== "graph") {
        throw text.fault(`this ${key} is not directly within "graph [". A bracket may be out of place.`);
      }
      this.item = { values: new Map(), line: text.line };
    }
  }

  private setValue(key: string, token: string): void {
    if (this.path.length === 0) this.isLikeNetworkX = false;
    if (this.path.length === 1 && this.path[0] === "graph" && key === "directed") {
      this.directed = isTrue(textOf(token)) === true;
    }
    if (!this.item || this.path.length !== 2 || !ITEM_KEYS.test(key)) return;
    if (!this.item.values.has(key)) this.item.values.set(key, textOf(token));
    else if (key === "source" || key === "target") throw this.reading.text.fault(`this edge has a second ${key}.`);
  }

  private closeList(): void {
    const kind = this.path.pop();
    if (!this.item || this.path.length !== 1) return;
    const { values, line } = this.item;
    this.item = undefined;
    if (kind === "node") {
      const id = this.roster.addVertex(values.get("id"), line);
      const label = values.get("label");
      this.reading.builder.setName(id, label ?? values.get("name") ?? "");
      this.isLikeNetworkX &&= id === this.nodes++ && label !== undefined;
      if (label !== `${id}`) this.firstRenumbered ??= `id ${id} is the node ${quoted(label ?? "")}`;
    } else {
      this.roster.addEdge(values.get("source"), values.get("target"), line, isTrue(values.get("directed")));
      this.roster.hasWeights ||= values.has("weight") || values.has("value");
    }
  }
}

export async function readGml(reading: DocumentReading): Promise<Outcome> {
  const reader = new GmlReader(reading);
  await readTokens(reading.text, { marks: "[]", escapes: false, comments: true }, (token) => reader.take(token));
  reader.finish();
  return {};
}
