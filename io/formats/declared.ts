import type { InputError } from "../../core/errors.js";
import { counted, grouped, quoted } from "../../core/wording.js";
import { fileFault } from "./input/faults.js";
import type { Line, Lines } from "./input/lines.js";
import { LIMITS } from "./limits.js";
import type { Reading, Target } from "./reader.js";

/** What a header claims. It is checked against the rows and never used to allocate. */
export interface Declared {
  readonly vertices: number;
  readonly edges: number;
  readonly line: number;
}

export const VALUES_IGNORED = "Weights and other values are ignored: every pair listed is an edge.";

/** Says how many edges had a direction, unless `--mutual` is making use of it. */
export function noteDirection({ builder, notes }: Target, directed: number): void {
  if (directed === 0 || builder.mutual) return;
  const advice = "With --mutual, only pairs linked in both directions are kept.";
  notes.push(`Ignored the direction of ${counted(directed, "edge")}. ${advice}`);
}

export function isWhole(field: string | undefined): boolean {
  return field !== undefined && /^\d+$/.test(field);
}

export function fieldsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** Both counts must be whole numbers. */
export function declare(lines: Lines, line: number, vertices: string, edges: string): Declared {
  if (Number(vertices) > LIMITS.vertices) {
    throw lines.fault(line, `${quoted(vertices)} vertices are more than the limit of ${grouped(LIMITS.vertices)}.`);
  }
  if (Number(edges) > LIMITS.edgeRows) {
    throw lines.fault(line, `${quoted(edges)} edges are more than the limit of ${grouped(LIMITS.edgeRows)}.`);
  }
  return { vertices: Number(vertices), edges: Number(edges), line };
}

/** Adds the declared vertices, numbered from `first`. Call it once the edges are in, since they must back the claim. */
export function addDeclaredVertices({ lines, builder }: Reading, declared: Declared, first: number): void {
  if (declared.vertices > 2 * builder.rows + LIMITS.untouchedVertices) {
    const sizes = `${grouped(declared.vertices)} vertices with ${counted(builder.rows, "edge")}`;
    throw lines.fault(
      declared.line,
      `${sizes} pass the limit of ${grouped(LIMITS.untouchedVertices)} isolated vertices.`,
    );
  }
  builder.declareRange(first, declared.vertices);
}

export function vertexFault(lines: Lines, line: number, field: string, declared: Declared, advice = ""): InputError {
  if (!isWhole(field)) return lines.fault(line, `expected a vertex number but found ${quoted(field)}.${advice}`);
  const range = `the range 1 to ${declared.vertices} that line ${declared.line} declares`;
  return lines.fault(line, `vertex ${field.length > 20 ? quoted(field) : field} is outside ${range}.${advice}`);
}

/** The two vertex numbers that `fields` starts with, each from `lowest` to the declared count. */
export function endsOf(lines: Lines, line: Line, fields: string[], declared: Declared, lowest: number): number[] {
  if (fields.length < 2) throw lines.fault(line.number, `expected two vertices but found ${quoted(line.text)}.`);
  return fields.slice(0, 2).map((field) => {
    const vertex = Number(field);
    if (isWhole(field) && vertex >= lowest && vertex <= declared.vertices) return vertex;
    throw vertexFault(lines, line.number, field, declared);
  });
}

export function countFault(lines: Lines, declared: Declared, found: number, advice = ""): InputError {
  const claim = `declares ${counted(declared.edges, "edge")} on line ${declared.line}`;
  return found < declared.edges
    ? fileFault(lines.name, `${claim} but ends after ${grouped(found)}. The file may be cut short.${advice}`)
    : fileFault(lines.name, `${claim} but holds ${grouped(found)}. Correct that line if the edges are right.${advice}`);
}
