import type { DocumentReading } from "../reader.js";
import { type Roster, SECOND_GRAPH } from "./roster.js";
import type { Dialect, Element } from "./xml-dialect.js";

/** GEXF, as Gephi writes it. An edge of the type "mutual" goes both ways. */
export class Gexf implements Dialect {
  private readonly reading: DocumentReading;
  private readonly roster: Roster;
  private defaultType?: string;

  constructor(reading: DocumentReading, roster: Roster) {
    this.reading = reading;
    this.roster = roster;
  }

  open({ name, attributes, line }: Element): undefined {
    const { builder, notes, text } = this.reading;
    if (name === "edge") {
      const type = attributes.type ?? this.defaultType;
      this.roster.addEdge(attributes.source, attributes.target, line, type?.toLowerCase() === "directed");
      this.roster.hasWeights ||= attributes.weight !== undefined;
    } else if (name === "node") builder.setName(this.roster.addVertex(attributes.id, line), attributes.label ?? "");
    else if (name === "graph") {
      if (this.defaultType !== undefined) throw text.fault(SECOND_GRAPH);
      this.defaultType = attributes.defaultedgetype ?? "undirected";
      if (attributes.mode === "dynamic") notes.push("Times are ignored: every edge that ever exists is an edge.");
    }
  }
}
