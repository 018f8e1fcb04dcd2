import { counted, grouped } from "../wording.js";

export type Edge = [string, string];
/** A variable as users name it: a vertex by its label, or an edge by those of its ends. */
export type Item = string | Edge;

/** What a result says of its problem. The plain one has no name. */
export type Variant = "edges" | "weights";

/** The words that differ between the problems. */
export interface Terms {
  readonly one: string;
  readonly many: string;
  readonly larger: string;
  readonly largest: string;
  readonly Largest: string;
  count(variables: number): string;
  /** What a clique of this level has. */
  measure(level: number): string;
  /** That a clique of this size cannot be broken. */
  blockade(size: number): string;
}

export function termsOf(problem: string | undefined): Terms {
  const [one, many] = problem === "edges" ? ["edge", "edges"] : ["vertex", "vertices"];
  const [larger, largest] = problem === "weights" ? ["heavier", "heaviest"] : ["larger", "largest"];
  return {
    one,
    many,
    larger,
    largest,
    Largest: problem === "weights" ? "Heaviest" : "Largest",
    count: (variables) => counted(variables, one, many),
    measure: (level) =>
      problem === "weights" ? `a weight of ${grouped(level)}` : counted(level, "vertex", "vertices"),
    blockade: (size) =>
      problem === "edges"
        ? `${counted(size, "vertex forms", "vertices form")} a clique${size > 1 ? " of protected edges" : ""}`
        : `${counted(size, "protected vertex forms", "protected vertices form")} a clique`,
  };
}

/** A vertex's label, or an edge's two. */
export function labelsIn(item: Item): string[] {
  return [item].flat();
}

/** The same for equal items of one result, and for no others. */
export function keyOf(item: Item): string {
  return JSON.stringify(item);
}
