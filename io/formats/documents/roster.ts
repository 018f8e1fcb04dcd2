import { quoted } from "../../../core/wording.js";
import { NumberMap } from "../../indexing/number-map.js";
import { PairList } from "../../indexing/pair-list.js";
import { noteDirection, VALUES_IGNORED } from "../declared.js";
import { fileFault } from "../input/faults.js";
import type { DocumentReading } from "../reader.js";
import { labelFault, normalLabel } from "../table/cells.js";

export const SECOND_GRAPH = "a second graph starts here. Save each in a file of its own.";

/** Stands for a line number once a vertex has been declared. */
const DECLARED = 0;

/** The vertices and edges of a file that declares its vertices, before or after the edges that use them. */
export class Roster {
  hasWeights = false;
  private readonly reading: DocumentReading;
  /** For each plain id, and for each id of a text: `DECLARED`, or the first line that used it. */
  private sightings = [new NumberMap(), new NumberMap()];
  private declared = 0;
  private undeclared = 0;
  private directedEdges = 0;
  private unstatedEdges = 0;
  /** The edges whose direction the file has yet to state. Kept only if it matters. */
  private readonly unstated = new PairList();

  constructor(reading: DocumentReading) {
    this.reading = reading;
  }

  /** The builder's id for a node, which is not yet declared by this. */
  nodeId(label: string | undefined, line: number): number {
    return this.idOf(label, "the id of a node", line);
  }

  addVertex(label: string | undefined, line: number): number {
    const { builder, text } = this.reading;
    const id = this.nodeId(label, line);
    const seen = this.sighting(id);
    if (seen === DECLARED) {
      throw text.fault(`a second node has the id ${quoted(builder.labelOf(id))}. Give each node its own.`, line);
    }
    if (seen !== undefined) this.undeclared--;
    this.declared++;
    this.record(id, DECLARED);
    builder.addVertexId(id);
    return id;
  }

  addEdge(source: string | undefined, target: string | undefined, line: number, directed?: boolean): void {
    const { builder } = this.reading;
    const a = this.use(this.idOf(source, "the source of an edge", line), line);
    const b = this.use(this.idOf(target, "the target of an edge", line), line);
    builder.addIds(a, b);
    if (directed === true) this.directedEdges++;
    else if (directed === false) builder.addReverse(a, b);
    else {
      this.unstatedEdges++;
      if (builder.mutual) this.unstated.add(a, b);
    }
  }

  /** Makes each end so far, which must be a position in `ids`, the id at that position. */
  replaceIds(ids: Int32Array): void {
    this.reading.builder.replaceIds(ids);
    this.unstated.replace(ids);
    this.sightings = [new NumberMap(), new NumberMap()];
    this.undeclared = 0;
  }

  /** The ids that edges use and no node has, each with the first line that used it. */
  *strangers(): Generator<[id: number, line: number]> {
    if (this.undeclared === 0) return;
    for (const [isText, map] of this.sightings.entries()) {
      for (const key of map.sortedKeys()) {
        if (map.get(key) !== DECLARED) yield [isText ? ~key : key, map.get(key)];
      }
    }
  }

  /** A file may leave its nodes out altogether, but one that lists them must list them all. */
  refuseStrangers(): void {
    const { builder, text } = this.reading;
    if (this.declared === 0) return;
    let first: [id: number, line: number] | undefined;
    for (const stranger of this.strangers()) if (!first || stranger[1] < first[1]) first = stranger;
    if (!first) return;
    const label = quoted(builder.labelOf(first[0]));
    throw text.fault(`an edge ends at ${label}, but no node has that id. Add the node or remove the edge.`, first[1]);
  }

  /** `directed` is for the edges that did not say, and is undefined if the file does not say either. */
  finish(directed?: boolean): void {
    const { builder, notes, text } = this.reading;
    if (this.declared === 0 && builder.rows === 0) throw fileFault(text.name, "has no nodes and no edges.");
    if (this.hasWeights) notes.push(VALUES_IGNORED);
    noteDirection(this.reading, this.directedEdges + (directed ? this.unstatedEdges : 0));
    if (directed !== false && this.unstatedEdges > 0) return;
    builder.undirected = this.directedEdges === 0;
    for (const pairs of this.unstated.takeChunks()) {
      for (let i = 0; i < pairs.length; i += 2) builder.addReverse(pairs[i], pairs[i + 1]);
    }
  }

  /** The id that the builder has for a label, which is tidied as it would be in a table. */
  private idOf(label: string | undefined, what: string, line: number): number {
    const { builder, text } = this.reading;
    const trimmed = label?.trim() ?? "";
    const fault = trimmed === "" ? `${what} is missing.` : labelFault(trimmed);
    if (fault) throw text.fault(fault, line);
    return builder.idOf(normalLabel(trimmed));
  }

  private sighting(id: number): number | undefined {
    return id < 0 ? this.sightings[1].find(~id) : this.sightings[0].find(id);
  }

  private record(id: number, line: number): void {
    if (id < 0) this.sightings[1].set(~id, line);
    else this.sightings[0].set(id, line);
  }

  private use(id: number, line: number): number {
    if (this.sighting(id) === undefined) {
      this.record(id, line);
      this.undeclared++;
    }
    return id;
  }
}
