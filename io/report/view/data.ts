// What a page knows. The files of this folder turn it into markup, once for the file and again in the browser.

import type { Variant } from "../../../core/problems/terms.js";
import type { Layout } from "./geometry.js";

/** The answer in words. It claims only what the result proves. */
export interface Statement {
  readonly badge: string;
  readonly isProven: boolean;
  readonly headline: string;
  readonly verdict: string;
  readonly facts: readonly (readonly [name: string, value: string])[];
}

/** A vertex or an edge. People are known by their places in the page's list. The cost of a protected one is 0. */
export type Person = readonly [label: string, degree: number, cost?: number, name?: string, ...attributes: string[]];

/** A number of cliques. A negative one, −1 − n, stands for n or more: the count was cut short. */
export type Count = number;

/** A removed vertex or edge: the cliques above the level that hold it, those that would be left if it stayed, and some of these. */
export type Removal = readonly [person: number, large: Count, ifKept: Count, ...groups: number[][]];

/** One policy. A curve has one for each budget. */
export interface View {
  /** Its name in the address of the page, and in the list to choose from. */
  readonly key: string;
  readonly choice: string;
  readonly statement: Statement;
  /** No larger clique is left. */
  readonly level: number;
  /** Those in the most large cliques first. */
  readonly removals: readonly Removal[];
  /** The size of the policy, which may be too long to list. */
  readonly size: number;
  /** With edges: those that it removes among the drawn vertices. */
  readonly cuts?: readonly (readonly [number, number])[];
}

export interface PageData {
  readonly title: string;
  readonly people: readonly Person[];
  readonly problem?: Variant;
  readonly weights?: readonly number[];
  /** With edges, the vertices, which the table leaves out. */
  readonly bystanders: readonly number[];
  /** The vertices or edges of the graph, which may be too many to list. */
  readonly variables: number;
  readonly hasCosts: boolean;
  readonly attributes: readonly string[];
  readonly views: readonly View[];
  /** What `explain` has found out about some people. */
  readonly remarks: Readonly<Record<number, string>>;
  readonly drawn: { readonly cliques: readonly number[][]; readonly wide: Layout; readonly narrow: Layout } | undefined;
}

export type Fate = "removed" | "kept" | "protected";

export function fatesIn({ people }: PageData, { removals }: View): (person: number) => Fate {
  const removed = new Set(removals.map(([person]) => person));
  return (person) => (removed.has(person) ? "removed" : people[person][2] === 0 ? "protected" : "kept");
}

export function nameOf([label, , , name]: Person): string {
  return name || label;
}

/** The least that a count can be. */
export function atLeast(count: Count): number {
  return count < 0 ? -1 - count : count;
}
