import type { Item } from "../../core/problems/terms.js";
import { distinctPoints, type Findings, mainPolicy } from "../findings.js";
import type { Member } from "../results.js";

export type Value = string | number | boolean | undefined;

/** Something that an export says of each vertex or edge, which it is given by the solver's number. */
export interface Field {
  readonly name: string;
  /** A `value` is text from the user's table of nodes. */
  readonly type: "text" | "value" | "whole" | "boolean";
  of(v: number): Value;
}

/** What an export says of each vertex and of each edge, but for their labels. */
export interface Fields {
  readonly vertices: readonly Field[];
  readonly edges: readonly Field[];
}

function explained(members: readonly Member<Item>[], { naming }: Findings): Field[] {
  const byVariable = new Map(members.map((member) => [naming.variableOf(member.label), member]));
  return [
    {
      name: "essential",
      type: "boolean",
      of: (v) => (byVariable.has(v) ? (byVariable.get(v)?.essential ?? undefined) : false),
    },
    {
      name: "standIns",
      type: "text",
      of: (v) => (byVariable.has(v) ? JSON.stringify(byVariable.get(v)?.standIns) : undefined),
    },
  ];
}

/** What became of each variable. A curve's `removed` is for its largest budget. */
function fatesOf(findings: Findings): Field[] {
  const { naming, result, problem } = findings;
  const { costs } = problem;
  const removal = (name: string, policy: readonly Item[]): Field => {
    const removed = new Set(policy.map((item) => naming.variableOf(item)));
    return { name, type: "boolean", of: (v) => removed.has(v) };
  };
  return [
    removal("removed", mainPolicy(result)),
    { name: "protected", type: "boolean", of: (v) => costs[v] === Infinity },
    { name: "cost", type: "whole", of: (v) => (costs[v] < Infinity ? costs[v] : undefined) },
    ...("members" in result ? explained(result.members, findings) : []),
    ...("points" in result
      ? distinctPoints(result).map(({ budget, policy }) => removal(`removedAt${budget}`, policy))
      : []),
  ];
}

export function fieldsOf(findings: Findings): Fields {
  const { graph, ordering, problem } = findings;
  const { original } = ordering;
  const [{ names }, { kind, weights }] = [graph, problem];
  const own: Field[] = [
    ...(names ? [{ name: "name", type: "text", of: (v: number) => names.get(original[v]) } as const] : []),
    ...(kind === "edges" ? [] : fatesOf(findings)),
    ...(weights ? [{ name: "weight", type: "whole", of: (v: number) => weights[v] } as const] : []),
    { name: "degree", type: "whole", of: (v) => ordering.graph.degrees[v] },
  ];
  // Gephi ignores the case of a column's name.
  const taken = new Set(["id", "label", ...own.map(({ name }) => name.toLowerCase())]);
  const others = Array.from(graph.attributes ?? [], ([heading, values]): Field => {
    return {
      name: taken.has(heading.toLowerCase()) ? `nodes.${heading}` : heading,
      type: "value",
      of: (v) => values.get(original[v]),
    };
  });
  return { vertices: [...own, ...others], edges: kind === "edges" ? fatesOf(findings) : [] };
}
