import { quoted } from "../../core/wording.js";
import {
  addDeclaredVertices,
  countFault,
  type Declared,
  declare,
  endsOf,
  fieldsOf,
  isWhole,
  noteDirection,
} from "./declared.js";
import { fileFault } from "./input/faults.js";
import type { Lines } from "./input/lines.js";
import type { Outcome, Reading } from "./reader.js";
import { indexRows, scanPairs } from "./scan.js";

function isComment(text: string): boolean {
  return /^[c#%]/i.test(text);
}

export async function readProblemLine(lines: Lines): Promise<Declared> {
  const line = await lines.takeFirst(isComment);
  if (!line) throw fileFault(lines.name, 'has no line "p edge VERTICES EDGES". If it is not DIMACS, pass --format.');
  const [tag, problem, vertices, edges] = fieldsOf(line.text.toLowerCase());
  if (tag !== "p" || problem?.endsWith("cnf") || !isWhole(vertices) || !isWhole(edges)) {
    const cause = `expected "p edge VERTICES EDGES" but found ${quoted(line.text)}.`;
    throw lines.fault(line.number, `${cause} If the file is not DIMACS, pass --format.`);
  }
  return declare(lines, line.number, vertices, edges);
}

/** DIMACS text: `p edge n m`, and then `e u v` for each edge, with vertices from 1. */
export async function readDimacs(reading: Reading): Promise<Outcome> {
  const { lines, builder, notes } = reading;
  const declared = await readProblemLine(lines);
  const shape = indexRows("e", 1, 1, declared.vertices);
  let arcs = 0;
  let hasVertexValues = false;
  await lines.drain(
    // The scanner cannot say that an edge is undirected, which matters once there may be arcs beside it.
    () => builder.mutual || scanPairs(lines, shape, builder),
    (line) => {
      if (isComment(line.text)) return;
      const [tag, ...fields] = fieldsOf(line.text.toLowerCase());
      if ((tag === "e" || tag === "a") && fields.length <= 3) {
        const [u, v] = endsOf(lines, line, fields, declared, 1);
        builder.addIds(u, v);
        if (tag === "a") arcs++;
        else builder.addReverse(u, v);
      } else if (/^[ndvx]$/.test(tag)) hasVertexValues = true;
      else throw lines.fault(line.number, `expected "e VERTEX VERTEX" but found ${quoted(line.text)}.`);
    },
  );
  if (hasVertexValues) notes.push("Vertex weights and other descriptors are ignored.");
  builder.undirected = arcs === 0;
  noteDirection(reading, arcs);
  return finishDimacs(reading, declared);
}

/** Holds the edges that were read against the header. */
export function finishDimacs(reading: Reading, declared: Declared): Outcome {
  const { lines, builder, notes } = reading;
  const { rows } = builder;
  // Many published colouring instances count each edge once for each end.
  const doubled = rows > 0 && 2 * rows === declared.edges;
  if (doubled) notes.push("The header declares twice the edges listed, and was taken to count each from both ends.");
  else if (rows < declared.edges) throw countFault(lines, declared, rows);
  addDeclaredVertices(reading, declared, 1);
  return {
    check: ({ edges }) => {
      if (edges > declared.edges) throw countFault(lines, declared, edges);
    },
  };
}
