import type { Graph } from "../../core/graph/graph.js";
import type { Result } from "../../io/results.js";

const LABEL_FIELDS = new Set(["policy", "clique", "label", "standIns", "alternatives"]);

function* labelsIn(value: unknown, isLabel = false): Generator<string> {
  if (typeof value === "string" && isLabel) yield value;
  else if (Array.isArray(value)) for (const item of value) yield* labelsIn(item, isLabel);
  else if (typeof value === "object" && value !== null) {
    for (const [key, field] of Object.entries(value)) yield* labelsIn(field, LABEL_FIELDS.has(key));
  }
}

/** What a reader needs beside an answer: how the graph was filtered, and what its labels are called. */
export function contextOf({ source, names }: Graph, answer: object): Pick<Result, "filters" | "names"> {
  const named =
    names && [...new Set(labelsIn(answer))].flatMap((label) => (names.get(label) ? [[label, names.get(label)]] : []));
  return {
    ...(source.filters?.length ? { filters: source.filters } : {}),
    ...(named && { names: Object.fromEntries(named) }),
  };
}
