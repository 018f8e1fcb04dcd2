import { grouped } from "../../../core/wording.js";
import { addDeclaredVertices, countFault, type Declared, declare, noteDirection } from "../declared.js";
import type { Sample } from "../input/lines.js";
import { type Reading, warn } from "../reader.js";

/** What the opening comments of a KONECT or SNAP file say about it. */
export interface Claims {
  readonly isKonect: boolean;
  /** Absent if the comments do not say. */
  readonly directed?: boolean;
  readonly konectSize?: Declared;
  readonly snapEdges?: number;
}

export function readClaims({ lines, options }: Reading, sample: Sample): Claims {
  const [first, second] = sample.lines;
  const kind = /^\s*%\s*(sym|asym|bip)(?:\s+\S+)?\s*$/.exec(first.text)?.[1];
  if (kind === "bip" && !options.project) {
    const cause = "this is a bipartite KONECT network, whose two columns number different things with the same ids.";
    const advice = "Read as one set, they would form false cliques. Pass --project to link those of the first column.";
    throw lines.fault(first.number, `${cause} ${advice}`);
  }
  const size = kind && kind !== "bip" && second ? /^\s*%\s*(\d+)\s+(\d+)\s+\2\s*$/.exec(second.text) : null;
  const snap = sample.lines.map(({ text }) => /^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)/.exec(text)).find(Boolean);
  const snapKind = /^#\s*(Undirected|Directed) graph\b/i.exec(first.text)?.[1].toLowerCase();
  const stated = kind ?? snapKind;
  return {
    directed: stated === undefined ? undefined : stated === "asym" || stated === "directed",
    isKonect: kind !== undefined,
    konectSize: size ? declare(lines, second.number, size[2], size[1]) : undefined,
    snapEdges: snap ? Number(snap[1]) : undefined,
  };
}

export function applyClaims(reading: Reading, { konectSize, snapEdges, directed }: Claims, rows: number): void {
  const { lines, builder, options } = reading;
  builder.undirected ||= directed === false;
  if (directed) noteDirection(reading, builder.rows);
  if (konectSize) {
    if (rows < konectSize.edges) throw countFault(lines, konectSize, rows);
    if (!options.project) addDeclaredVertices(reading, konectSize, 1);
  }
  // SNAP's figure is a comment that often outlives the removal of repeats, so falling short of it proves nothing.
  if (snapEdges !== undefined && rows < snapEdges) {
    const counts = `A comment says ${grouped(snapEdges)} edges but the file lists ${grouped(rows)}.`;
    warn(reading, `${counts} Check that it is not cut short.`);
  }
}
