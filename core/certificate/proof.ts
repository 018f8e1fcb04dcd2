import type { CliqueList } from "../graph/cliques.js";

/** Can a policy within the budget leave no clique larger than the level? A proof shows that none can. */
export interface Question {
  readonly level: number;
  readonly budget: number;
}

/** A question that a proof answers, perhaps only for the policies that do not remove one variable. */
export interface Refuted extends Question {
  readonly kept?: number;
}

/** A proof for the one is a proof for the other too. */
export function covers(one: Question, other: Question): boolean {
  return one.level >= other.level && one.budget >= other.budget;
}

export const OPEN = 0;
export const BRANCH = 1;
export const LEAF = 2;
export const FIX = 3;
export const SUM = 4;

/** One node of the tree. The kinds are described with the Step message. */
export interface ProofStep {
  kind: typeof OPEN | typeof BRANCH | typeof LEAF | typeof FIX | typeof SUM;
  variable: number;
  /** Rows of the piece's cliques, as `rowAmong` numbers them, and places among its cuts. */
  rows: number[];
  cuts: number[];
  /** One for each of the rows, and then for each of the cuts. */
  multipliers: number[];
  denominator: number;
  decisions: number[];
  shares: number[];
}

export function step(kind: ProofStep["kind"], fields: Partial<ProofStep> = {}): ProofStep {
  return {
    kind,
    variable: 0,
    rows: [],
    multipliers: [],
    denominator: 0,
    decisions: [],
    shares: [],
    cuts: [],
    ...fields,
  };
}

/**
 * Multipliers travel as 32-bit floats, which hold 24 bits. This is a whole number as a sum of such floats, each
 * to be put on the same clique. It falls short by less than `tolerance`.
 */
export function floatParts(multiplier: number, tolerance = 1): number[] {
  const parts: number[] = [];
  for (let rest = multiplier; rest >= tolerance; rest -= parts[parts.length - 1]) {
    let unit = 1;
    while (rest >= unit * 2 ** 24) unit *= 2;
    parts.push(Math.floor(rest / unit) * unit);
  }
  return parts;
}

/** A `Rounding`, whose parents are rows of the piece's cliques and some of its earlier cuts. */
export interface RoundingCut {
  readonly rows: number[];
  readonly cuts: number[];
  readonly struck: number[];
  readonly divisor: number;
}

/** The weights of the removed variables add up to the demand or more. Its proof is a whole tree, which takes them for the costs. */
export interface RankCut {
  readonly variables: number[];
  readonly weights: number[];
  readonly demand: number;
  readonly proof: ProofPiece;
}

export type Cut = RoundingCut | RankCut;

export function isRank(cut: Cut): cut is RankCut {
  return "proof" in cut;
}

/** The nodes of one subtree, in preorder. */
export interface ProofPiece {
  readonly subtree: number;
  readonly cliques: CliqueList;
  /** Left out if there are none. */
  readonly cuts?: readonly Cut[];
  readonly steps: readonly ProofStep[];
}

/** The subtrees that a proof still owes. The root is subtree 0, and open steps take the next numbers in turn. */
export class Frontier {
  constructor(
    /** The decisions that lead to each, oldest first. */
    readonly open = new Map<number, readonly number[]>([[0, []]]),
    public nextId = 1,
  ) {}

  /** Replaces a subtree by those that its piece left open. */
  advance(subtree: number, opened: readonly (readonly number[])[]): void {
    this.open.delete(subtree);
    for (const decisions of opened) this.open.set(this.nextId++, decisions);
  }
}
