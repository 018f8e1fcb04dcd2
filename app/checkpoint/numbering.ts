import { createHash } from "node:crypto";
import type { ProofPiece } from "../../core/certificate/proof.js";
import { renumberPiece, sortPiece } from "../../core/certificate/renumber.js";
import type { Graph } from "../../core/graph/graph.js";
import type { Ordering } from "../../core/graph/ordering.js";
import type { Numbers } from "../../core/problems/naming.js";
import type { Piece } from "../../proto/index.js";
import { fromPiece, toPiece } from "../../proto/pieces.js";
import { required } from "../../proto/validate.js";
import { legacyOrder } from "./legacy-order.js";

/** Of the states and segments that are written. */
export const VERSION = 5;
/** Up to this version, a vertex is stored as its place in `legacyOrder`. Since then, as the graph's own number. */
export const LAST_LEGACY_VERSION = 4;

export function hashOf(array: NodeJS.TypedArray): string {
  return createHash("sha256").update(array).digest("hex");
}

/** Tells one order from another, and the same order with other zones. */
export function hashOrder({ original, graph: { zoning } }: Ordering): string {
  return hashOf(original) + (zoning ? hashOf(zoning.zoneOf) : "");
}

/** Translates between the solver's numbers for the vertices and variables, and those that a checkpoint stores. */
export class Numbering {
  readonly order: string;
  /** Once adopted: the legacy order's hash, and the solver's number for each place in it. */
  legacy: { readonly order: string; readonly toSolver: Uint32Array } | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly ordering: Ordering,
    private readonly variables: Numbers = ordering,
  ) {
    this.order = hashOrder(ordering);
  }

  get toStored(): Uint32Array {
    return this.ordering.original;
  }

  /** The solver's number for each that this version stores. */
  toSolver(version: number): Uint32Array {
    return version > LAST_LEGACY_VERSION ? this.ordering.rank : required(this.legacy, "legacy order").toSolver;
  }

  get variablesToStored(): Uint32Array {
    return this.variables.original;
  }

  /** The legacy versions have the plain problem only. */
  variablesToSolver(version: number): Uint32Array {
    return version > LAST_LEGACY_VERSION ? this.variables.rank : this.toSolver(version);
  }

  /** Makes versions 1 to 4 readable. False if the legacy order does not have the hash that they were written with. */
  adoptLegacy(order: string): boolean {
    const { original, rank } = this.ordering;
    const legacy = order === this.order ? original : legacyOrder(this.graph);
    if (hashOf(legacy) !== order) return false;
    this.legacy = { order, toSolver: legacy.map((v) => rank[v]) };
    return true;
  }

  storePiece(piece: ProofPiece): Piece {
    return toPiece(renumberPiece(piece, this.toStored, this.variablesToStored));
  }

  loadPiece(stored: Piece, version: number): ProofPiece {
    return sortPiece(renumberPiece(fromPiece(stored), this.toSolver(version), this.variablesToSolver(version)));
  }
}
