// Narrows parsed JSON. Each function throws a `ProofError` that names what is malformed.

import { ProofError } from "../errors.js";
import type { Definition } from "../problem.js";
import type { Item } from "../problems/terms.js";
import type { Claim, Fields } from "./format.js";

const STATUSES = ["optimal", "time-limit", "interrupted", "infeasible"];

export function insist(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new ProofError(fault);
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function whole(value: unknown, name: string): number {
  insist(Number.isSafeInteger(value) && (value as number) >= 0, `${name} is not a whole number from 0 below 2^53`);
  return value as number;
}

export function list(value: unknown, name: string): unknown[] {
  insist(Array.isArray(value), `${name} are not a list`);
  return value;
}

export function wholes(value: unknown, name: string): number[] {
  const items = list(value, name) as number[];
  for (let i = 0; i < items.length; i++) {
    if (!Number.isSafeInteger(items[i]) || items[i] < 0) whole(items[i], `one of ${name}`);
  }
  return items;
}

/** The solver's number for a vertex or an edge that a certificate names. */
export function ordered(value: unknown, rank: Uint32Array): number {
  const v: number | undefined = typeof value === "number" ? rank[value] : undefined;
  insist(v !== undefined, "a vertex or an edge is not in the graph");
  return v;
}

function labels(value: unknown, name: string): string[] {
  insist(Array.isArray(value) && value.every((label) => typeof label === "string"), `${name} is not a list of labels`);
  return value;
}

function items(value: unknown, name: string): Item[] {
  if (!Array.isArray(value) || !value.some(Array.isArray)) return labels(value, name);
  insist(
    value.every((pair) => labels(pair, `an edge of ${name}`).length === 2),
    `an edge of ${name} is not a pair`,
  );
  return value;
}

/** Which problem a result or a certificate's first line is about. */
export function statedKind({ problem }: Fields): Definition["kind"] {
  insist(problem === undefined || problem === "edges" || problem === "weights", "the problem is of no known kind");
  return problem ?? "vertices";
}

function claimOf(fields: unknown): Claim<Item> {
  insist(isFields(fields), "a claim is not an object");
  const { status, lowerBound, upperBound, cost } = fields;
  insist(typeof status === "string" && STATUSES.includes(status), "the status is of no known kind");
  insist("budget" in fields !== "target" in fields, "a claim needs a budget or a target, and not both");
  const policy = items(fields.policy, "the policy");
  const bound = (value: unknown): number => whole(value, "a bound");
  if ("budget" in fields) {
    insist(status !== "infeasible", "a budget cannot be infeasible");
    const used = cost === undefined ? {} : { cost: whole(cost, "the cost") };
    const essential = "essential" in fields ? { essential: items(fields.essential, "the essential") } : {};
    const bounds = { lowerBound: bound(lowerBound), upperBound: bound(upperBound) };
    return { budget: whole(fields.budget, "the budget"), status, ...bounds, policy, ...used, ...essential };
  }
  const target = whole(fields.target, "the target");
  if (status !== "infeasible") {
    return {
      target,
      status,
      lowerBound: bound(lowerBound),
      upperBound: upperBound === null ? null : bound(upperBound),
      policy,
    };
  }
  insist(lowerBound === null && upperBound === null, "an infeasible target has no bounds");
  return { target, status, lowerBound, upperBound, policy, clique: labels(fields.clique, "the clique") };
}

/** The claims of a result of `solve`, `curve` or `block`, or of a certificate's claim line. Other fields are dropped. */
export function claimsOf(result: object): Claim<Item>[] {
  const claims = "points" in result ? list(result.points, "the points") : [result];
  insist(claims.length > 0, "there is no claim");
  return claims.map(claimOf);
}
