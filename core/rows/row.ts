import type { RankCut } from "../certificate/proof.js";
import type { RowTable } from "../kernel/row-pool.js";

/** Why a row holds. Messages, checkpoints and certificates carry only this, and their readers work out the rest. */
export type Derivation =
  { readonly kind: "clique"; readonly clique: Uint32Array; readonly form?: number } | CutDerivation;

/** Of a row that is no clique's. Equal derivations have the same `key`. */
export type CutDerivation = { readonly key: number } & (
  | ({ readonly kind: "rounding" } & Rounding)
  | { readonly kind: "rank"; readonly cut: RankCut }
);

/** The sum of some rows, less 1 of each struck variable on both sides, divided and rounded up. */
export interface Rounding {
  readonly parents: readonly Derivation[];
  readonly struck: number[];
  readonly divisor: number;
}

/** In every policy that reaches the row's level, the coefficients of the removed variables add up to the demand or more. */
export interface Row {
  /** None stands twice. */
  readonly variables: Uint32Array;
  /** Whole and positive. Left out if all are 1. */
  readonly coefficients?: Uint32Array;
  readonly demand: number;
  readonly derivation: Derivation;
}

/** Many rows in a few arrays. */
export interface Rows extends RowTable {
  /** One for each row. Left out if all are the rows of cliques, which their variables then give. */
  readonly derivations?: readonly Derivation[];
  /** The form of each clique's row. Left out if all are 0. */
  readonly forms?: readonly number[];
}

export function tableOf(rows: readonly Row[]): Rows {
  const bounds = new Uint32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) bounds[i + 1] = bounds[i] + row.variables.length;
  const variables = new Uint32Array(bounds[rows.length]);
  const coefficients = rows.some((row) => row.coefficients) ? new Uint32Array(variables.length).fill(1) : undefined;
  for (const [i, row] of rows.entries()) {
    variables.set(row.variables, bounds[i]);
    coefficients?.set(row.coefficients ?? [], bounds[i]);
  }
  const forms = rows.map(({ derivation }) => (derivation.kind === "clique" && derivation.form) || 0);
  const demands = Int32Array.from(rows, ({ demand }) => demand);
  const hasCuts = rows.some(({ derivation }) => derivation.kind !== "clique");
  const derivations = hasCuts ? rows.map(({ derivation }) => derivation) : undefined;
  return { bounds, variables, coefficients, demands, forms, derivations };
}

export function sumOfCoefficients({ variables, coefficients }: Row): number {
  return coefficients?.reduce((sum, coefficient) => sum + coefficient, 0) ?? variables.length;
}

/** How far a point, given by how much it removes of each variable, is past the demand. It violates the row below 0. */
export function slackOf({ variables, coefficients, demand }: Row, removed: (variable: number) => number): number {
  let slack = -demand;
  for (let i = 0; i < variables.length; i++) slack += (coefficients?.[i] ?? 1) * removed(variables[i]);
  return slack;
}

export function largestCoefficient({ coefficients }: Row): number {
  return coefficients?.reduce((a, b) => Math.max(a, b), 1) ?? 1;
}
