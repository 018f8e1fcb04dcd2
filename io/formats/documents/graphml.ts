import type { DocumentReading } from "../reader.js";
import { type Roster, SECOND_GRAPH } from "./roster.js";
import type { Dialect, Element } from "./xml-dialect.js";

/** GraphML. The nodes and edges of nested graphs, which are how yEd saves groups, join the one graph. */
export class GraphMl implements Dialect {
  private readonly reading: DocumentReading;
  private readonly roster: Roster;
  /** The keys of the data that hold a node's name. */
  private readonly nameKeys = new Set<string | undefined>();
  /** For each open graph, whether its edges are directed unless they say otherwise. */
  private readonly directed: boolean[] = [];
  /** The ids of the open nodes. */
  private readonly nodes: number[] = [];
  /** The open data elements, within which any markup is the data's own. */
  private dataDepth = 0;
  private graphs = 0;

  constructor(reading: DocumentReading, roster: Roster) {
    this.reading = reading;
    this.roster = roster;
  }

  open(element: Element): ((text: string) => void) | undefined {
    const { name, parent, attributes } = element;
    if (name === "data") this.dataDepth++;
    if (this.dataDepth === 0) {
      this.openStructure(element);
      return undefined;
    }
    const isName = name === "data" ? parent === "node" && this.nameKeys.has(attributes.key) : name === "NodeLabel";
    const id = this.nodes.at(-1);
    return isName && id !== undefined ? (text) => this.reading.builder.setName(id, text) : undefined;
  }

  close(name: string): void {
    if (name === "data") this.dataDepth--;
    else if (this.dataDepth === 0 && name === "node") this.nodes.pop();
    else if (this.dataDepth === 0 && name === "graph") this.directed.pop();
  }

  private openStructure({ name, attributes, line }: Element): void {
    const { text, notes } = this.reading;
    if (name === "edge") {
      const stated = attributes.directed?.trim().toLowerCase();
      const directed = stated === undefined ? this.directed.at(-1) : stated === "true" || stated === "1";
      this.roster.addEdge(attributes.source, attributes.target, line, directed);
    } else if (name === "node") this.nodes.push(this.roster.addVertex(attributes.id, line));
    else if (name === "graph") {
      if (this.graphs > 0 && this.directed.length === 0) throw text.fault(SECOND_GRAPH);
      if (++this.graphs === 2) notes.push("Nested graphs were read as one, with each group as a vertex too.");
      this.directed.push(attributes.edgedefault?.trim().toLowerCase() === "directed");
    } else if (name === "key") {
      const meaning = (attributes["attr.name"] ?? attributes.id ?? "").toLowerCase();
      if (meaning === "label" || meaning === "name") this.nameKeys.add(attributes.id);
      if (meaning === "weight" && attributes.for !== "node") this.roster.hasWeights = true;
    } else if (name === "hyperedge") throw text.fault("a hyperedge cannot be read. Replace it with edges.");
    else if (name === "locator" || name === "include") {
      throw text.fault("a part of the graph is in another file, which is not fetched. Save the graph as one file.");
    }
  }
}
