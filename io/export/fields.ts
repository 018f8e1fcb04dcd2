import { degreeOf, distinctPoints, type Findings, mainPolicy } from "../findings.js";
import type { Member } from "../results.js";

export type Value = string | number | boolean | undefined;

/** Something that an export says of each vertex. */
export interface Field {
  readonly name: string;
  /** A `value` is text from the user's table of nodes. */
  readonly type: "text" | "value" | "whole" | "boolean";
  of(v: number): Value;
}

function explained(members: readonly Member[], { graph }: Findings): Field[] {
  const byVertex = new Map(members.map((member) => [graph.labels.indexOf(member.label), member]));
  return [
    {
      name: "essential",
      type: "boolean",
      of: (v) => (byVertex.has(v) ? (byVertex.get(v)?.essential ?? undefined) : false),
    },
    {
      name: "standIns",
      type: "text",
      of: (v) => (byVertex.has(v) ? JSON.stringify(byVertex.get(v)?.standIns) : undefined),
    },
  ];
}

/** All but the label. A curve's `removed` is for its largest budget. */
export function fieldsOf(findings: Findings): Field[] {
  const { graph, result, costOf } = findings;
  const removal = (name: string, policy: readonly string[]): Field => {
    const removed = new Set(policy.map((label) => graph.labels.indexOf(label)));
    return { name, type: "boolean", of: (v) => removed.has(v) };
  };
  const { names } = graph;
  const own: Field[] = [
    ...(names ? [{ name: "name", type: "text", of: (v: number) => names.get(v) } as const] : []),
    removal("removed", mainPolicy(result)),
    { name: "protected", type: "boolean", of: (v) => costOf(v) === Infinity },
    { name: "cost", type: "whole", of: (v) => (costOf(v) < Infinity ? costOf(v) : undefined) },
    { name: "degree", type: "whole", of: (v) => degreeOf(findings, v) },
    ...("members" in result ? explained(result.members, findings) : []),
    ...("points" in result
      ? distinctPoints(result).map(({ budget, policy }) => removal(`removedAt${budget}`, policy))
      : []),
  ];
  // Gephi ignores the case of a column's name.
  const taken = new Set(["id", "label", ...own.map(({ name }) => name.toLowerCase())]);
  const others = Array.from(graph.attributes ?? [], ([heading, values]): Field => {
    return {
      name: taken.has(heading.toLowerCase()) ? `nodes.${heading}` : heading,
      type: "value",
      of: (v) => values.get(v),
    };
  });
  return [...own, ...others];
}
