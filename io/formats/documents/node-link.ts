import { numberOfLabel } from "../../../core/graph/labels.js";
import { quoted } from "../../../core/wording.js";
import { fileFault } from "../input/faults.js";
import { type DocumentReading, type Outcome, warn } from "../reader.js";
import { type Json, type JsonVisitor, type Path, readJson } from "./json.js";
import { NodeList } from "./node-list.js";
import { Roster } from "./roster.js";

/** Objects that some programs wrap the lists, or a node's or a link's own fields, in. */
const LIST_WRAPPERS = /^(?:graph|elements|data|network)$/i;
const FIELD_WRAPPERS = ["data", "attributes"];

const ID_KEYS = ["id", "key"];
const NAME_KEYS = ["label", "name"];
const END_KEYS = [
  ["source", "target"],
  ["from", "to"],
];

type ListKind = "nodes" | "links";

/** The first of these fields that an object has, in any letter case. */
function fieldOf(value: Json | undefined, keys: readonly string[]): Json | undefined {
  if (!(value instanceof Map)) return undefined;
  for (const wanted of keys) {
    const exact = value.get(wanted);
    if (exact !== undefined) return exact;
    for (const [key, field] of value) if (key.length === wanted.length && key.toLowerCase() === wanted) return field;
  }
  for (const wrapper of FIELD_WRAPPERS) {
    const field = fieldOf(value.get(wrapper), keys);
    if (field !== undefined) return field;
  }
  return undefined;
}

/** NetworkX writes a tuple as an array, and D3 replaces a link's ends with the nodes themselves. */
function labelOf(value: Json | undefined): string | undefined {
  if (value instanceof Map) return labelOf(fieldOf(value, [...ID_KEYS, ...NAME_KEYS]));
  if (Array.isArray(value)) return `(${value.map(labelOf).join(", ")})`;
  return value === null || value === undefined ? undefined : String(value);
}

/** Which list is at the first `length` steps of this path, if any. */
function listAt(path: Path, length: number): ListKind | undefined {
  if (length < 1 || length > 2 || (length === 2 && !LIST_WRAPPERS.test(String(path[0])))) return undefined;
  const key = String(path[length - 1]).toLowerCase();
  if (key === "nodes" || key === "vertices") return "nodes";
  return key === "links" || key === "edges" ? "links" : undefined;
}

/** Which list the value at this path is a member of. A document that is one array is a list of links. */
function listAround(path: Path): ListKind | undefined {
  return path.length === 1 && typeof path[0] === "number" ? "links" : listAt(path, path.length - 1);
}

class NodeLinkReader implements JsonVisitor {
  private readonly reading: DocumentReading;
  private readonly roster: Roster;
  /** Held to the end, since only the links show whether they refer to nodes by id, by name or by position. */
  private readonly nodes = new NodeList();
  /** The list that was entered last, and the one that each kind's members came from. */
  private entered = { key: "" };
  private readonly lists = new Map<ListKind, { key: string }>();
  private hasLinkList = false;
  private directed?: boolean;

  constructor(reading: DocumentReading) {
    this.reading = reading;
    this.roster = new Roster(reading);
  }

  gathers(path: Path): boolean {
    return listAround(path) !== undefined;
  }

  enter(path: Path): void {
    const kind = listAt(path, path.length);
    if (kind) this.entered = { key: path.join(".") };
    this.hasLinkList ||= kind === "links";
  }

  visit(path: Path, value: Json, line: number): void {
    const kind = listAround(path);
    if (!kind) {
      if (path.length <= 2 && path.at(-1) === "directed" && typeof value === "boolean") this.directed ??= value;
      return;
    }
    const list = this.lists.get(kind) ?? this.entered;
    if (list !== this.entered) {
      const cause = `${quoted(list.key)} and ${quoted(this.entered.key)} both hold ${kind}. Remove one of them.`;
      throw this.reading.text.fault(cause, line);
    }
    this.lists.set(kind, list);
    if (kind === "links") this.addLink(value, line);
    else this.addNode(value, path[path.length - 1], line);
  }

  finish(): void {
    const { nodes, roster } = this;
    const { builder, notes, text } = this.reading;
    if (!this.hasLinkList && builder.rows === 0) {
      throw fileFault(text.name, 'is JSON with no list named "links" or "edges". Save the graph as node-link JSON.');
    }
    const byPosition = this.linksGivePositions();
    const labelAt = (i: number): string | undefined =>
      nodes.hasIds ? nodes.id(i) : byPosition ? `${i}` : nodes.name(i);
    if (byPosition) {
      roster.replaceIds(new Int32Array(nodes.count).map((_, i) => roster.nodeId(labelAt(i), nodes.line(i))));
      const note = "The links give positions in the list of nodes, counted from 0.";
      if (nodes.hasIds) warn(this.reading, `${note} They cannot all be the nodes' ids.`);
      else notes.push(note);
    }
    for (let i = 0; i < nodes.count; i++)
      builder.setName(roster.addVertex(labelAt(i), nodes.line(i)), nodes.name(i) ?? "");
    roster.refuseStrangers();
    roster.finish(this.directed);
  }

  /** In an object of nodes, the key is the id. */
  private addNode(value: Json, key: string | number, line: number): void {
    const ownId = value instanceof Map ? labelOf(fieldOf(value, ID_KEYS)) : labelOf(value);
    this.nodes.add(typeof key === "string" ? key : ownId, labelOf(fieldOf(value, NAME_KEYS)), line);
  }

  private addLink(value: Json, line: number): void {
    const ends = Array.isArray(value) ? value : this.endsOf(value);
    // A third member may be a weight or attributes. Anything more is a row of a matrix, or a list of neighbours.
    if (!ends || ends.length > 3) {
      throw this.reading.text.fault('expected a link: an object with "source" and "target", or a pair.', line);
    }
    this.roster.addEdge(labelOf(ends[0]), labelOf(ends[1]), line);
    this.roster.hasWeights ||= ends.length > 2 || fieldOf(value, ["weight", "value"]) !== undefined;
  }

  private endsOf(link: Json): (Json | undefined)[] | undefined {
    for (const [first, second] of END_KEYS) {
      const source = fieldOf(link, [first]);
      if (source !== undefined) return [source, fieldOf(link, [second])];
    }
    return undefined;
  }

  /** D3, and NetworkX before version 2, count the nodes from 0. That is assumed only where nothing else fits. */
  private linksGivePositions(): boolean {
    const { nodes } = this;
    const isUsed = new Uint8Array(nodes.count);
    for (const [id] of this.roster.strangers()) {
      if (id < 0 || id >= nodes.count) return false;
      isUsed[id] = 1;
    }
    const ends = isUsed.reduce((sum, mark) => sum + mark, 0);
    let matches = 0;
    for (let i = 0; i < nodes.count; i++) {
      const label = nodes.hasIds ? nodes.id(i) : nodes.name(i);
      if (label === undefined) return !nodes.hasIds;
      if (isUsed[numberOfLabel(label)]) matches++;
    }
    // Where the nodes have ids, one stray end is a fault. Only an end of 0 that no id has shows that all are positions.
    const isZeroStray = isUsed[0] === 1 && !Array.from({ length: nodes.count }, (_, i) => nodes.id(i)).includes("0");
    return matches < (nodes.hasIds && !isZeroStray ? Math.min(1, ends) : ends);
  }
}

/** Node-link JSON, as NetworkX, D3, Cytoscape and vis.js write it. */
export async function readNodeLink(reading: DocumentReading): Promise<Outcome> {
  const reader = new NodeLinkReader(reading);
  await readJson(reading.text, reader);
  reader.finish();
  return {};
}
