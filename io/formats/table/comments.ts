import { grouped } from "../../../core/wording.js";
import { addDeclaredVertices, countFault, declare, noteDirection } from "../declared.js";
import type { Sample } from "../input/lines.js";
import { type Reading, warn } from "../reader.js";

/** What the opening comments of a KONECT or SNAP file say about it. */
export interface Claims {
  readonly isKonect: boolean;
  /** Holds the file to what they say, once its rows are read. */
  apply(rows: number): void;
}

export function readClaims(reading: Reading, sample: Sample): Claims {
  const { lines, builder, options } = reading;
  const [first, second] = sample.lines;
  const kind = /^\s*%\s*(sym|asym|bip)(?:\s+\S+)?\s*$/.exec(first.text)?.[1];
  if (kind === "bip" && !options.project) {
    const cause = "this is a bipartite KONECT network, whose two columns number different things with the same ids.";
    const advice = "Read as one set, they would form false cliques. Pass --project to link those of the first column.";
    throw lines.fault(first.number, `${cause} ${advice}`);
  }
  const size = kind && kind !== "bip" && second ? /^\s*%\s*(\d+)\s+(\d+)\s+\2\s*$/.exec(second.text) : null;
  const declared = size && declare(lines, second.number, size[2], size[1]);
  const snap = sample.lines.map(({ text }) => /^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)/.exec(text)).find(Boolean);
  const stated = kind ?? /^#\s*(Undirected|Directed) graph\b/i.exec(first.text)?.[1].toLowerCase();
  const apply = (rows: number): void => {
    if (stated === "asym" || stated === "directed") noteDirection(reading, builder.rows);
    else builder.undirected ||= stated !== undefined;
    if (declared && rows < declared.edges) throw countFault(lines, declared, rows);
    if (declared && !options.project) addDeclaredVertices(reading, declared, 1);
    // SNAP's figure is a comment that often outlives the removal of repeats, so falling short of it proves nothing.
    if (!snap || rows >= Number(snap[1])) return;
    const counts = `A comment says ${grouped(Number(snap[1]))} edges but the file lists ${grouped(rows)}.`;
    warn(reading, `${counts} Check that it is not cut short.`);
  };
  return { isKonect: kind !== undefined, apply };
}
