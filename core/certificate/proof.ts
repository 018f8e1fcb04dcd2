import { type CliqueChecker, type CliqueList, cliqueStarts } from "../graph/cliques.js";
import { type Half, halvedRows } from "../rows/zero-half.js";
import { ExactBound, ProofError } from "./bound.js";
import { Decisions, keeping, removal, vertexOf } from "./decisions.js";

/** Can a policy within the budget leave no clique larger than the level? A proof shows that none can. */
export interface Question {
  readonly level: number;
  readonly budget: number;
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
  vertex: number;
  rows: number[];
  multipliers: number[];
  denominator: number;
  decisions: number[];
  shares: number[];
  halves: Half[];
}

export function step(kind: ProofStep["kind"], fields: Partial<ProofStep> = {}): ProofStep {
  return {
    kind,
    vertex: 0,
    rows: [],
    multipliers: [],
    denominator: 0,
    decisions: [],
    shares: [],
    halves: [],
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

/** The nodes of one subtree, in preorder. */
export interface ProofPiece {
  readonly subtree: number;
  readonly cliques: CliqueList;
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

/** Where a subtree's steps end, and the paths to those that it leaves open. */
interface Walk {
  readonly end: number;
  readonly opened: number[][];
}

/** Checks pieces of proofs against one graph and its costs. It trusts nothing in them. */
export class PieceChecker {
  private readonly decisions: Decisions;
  private readonly bound: ExactBound;

  constructor(
    private readonly cliques: CliqueChecker,
    costs: Float64Array,
  ) {
    this.decisions = new Decisions(costs);
    this.bound = new ExactBound(this.decisions);
  }

  /**
   * Throws a `ProofError`, or returns the subtrees that the piece leaves open.
   * A caller that has checked the cliques itself passes their `starts`.
   */
  check(piece: ProofPiece, path: readonly number[], question: Question, starts = this.checkCliques(piece)): number[][] {
    const isSum = piece.subtree === 0 && piece.steps[0]?.kind === SUM;
    const { end, opened } = isSum ? this.walkSum(piece, question, starts) : this.walk(piece, 0, path, question, starts);
    if (end < piece.steps.length) throw new ProofError("there are nodes after the end of the subtree");
    return opened;
  }

  /** The bound, for every level, of a piece that is one leaf at the root. It lasts until this checker's next call. */
  rootBound(piece: ProofPiece): ExactBound {
    if (piece.steps[0]?.halves.length > 0) throw new ProofError("a leaf with halves holds for one level only");
    this.evaluateRoot(piece, 0);
    return this.bound;
  }

  /** What such a piece, which may have halves, shows one level to cost. */
  rootCost(piece: ProofPiece, level: number): number {
    this.evaluateRoot(piece, level);
    return this.bound.leastCost(level);
  }

  private evaluateRoot(piece: ProofPiece, level: number): void {
    if (piece.subtree !== 0 || piece.steps.length !== 1 || piece.steps[0].kind !== LEAF) {
      throw new ProofError("the proof is not a single leaf");
    }
    this.decisions.undoTo(0);
    this.evaluate(piece.steps[0], piece.cliques, this.checkCliques(piece), level);
  }

  /** Checks the subtree that starts at the piece's `first` step. */
  private walk(piece: ProofPiece, first: number, path: readonly number[], question: Question, starts: number[]): Walk {
    const { decisions } = this;
    const opened: number[][] = [];
    const owed: { depth: number; vertex: number }[] = [];
    decisions.moveTo(path);
    for (let at = first; at < piece.steps.length; at++) {
      const node = piece.steps[at];
      if (node.kind === BRANCH) {
        this.requireFree(node.vertex);
        owed.push({ depth: decisions.trail.length, vertex: node.vertex });
        decisions.push(removal(node.vertex));
        continue;
      }
      if (node.kind === OPEN) opened.push(decisions.trail.slice());
      else this.checkBound(node, piece.cliques, starts, question);
      if (node.kind === FIX) continue;
      const sibling = owed.pop();
      if (!sibling) return { end: at + 1, opened };
      decisions.undoTo(sibling.depth);
      decisions.push(keeping(sibling.vertex));
    }
    throw new ProofError("a leaf is missing, so the leaves do not cover the tree");
  }

  /** A tree rests on its cliques alone, so it bounds the cost of their vertices. Those of disjoint regions add up. */
  private walkSum(piece: ProofPiece, { level, budget }: Question, starts: number[]): Walk {
    const { cliques, steps } = piece;
    const { costs } = this.decisions;
    const regionOf = new Int32Array(costs.length).fill(-1);
    let end = 1;
    let total = 0n;
    for (const [region, share] of steps[0].shares.entries()) {
      if (!Number.isSafeInteger(share) || share < 1) throw new ProofError("a share is not a positive whole number");
      const tree = this.walk(piece, end, [], { level, budget: share - 1 }, starts);
      if (tree.opened.length > 0) throw new ProofError("a region's tree is left open");
      const bounds = steps.slice(end, tree.end).filter(({ kind }) => kind !== BRANCH);
      for (const row of new Set(bounds.flatMap(({ rows }) => rows))) {
        for (const v of cliques.subarray(starts[row] + 1, starts[row] + 1 + cliques[starts[row]])) {
          if (regionOf[v] >= 0 && regionOf[v] !== region) throw new ProofError("two regions share a vertex");
          if (costs[v] < Infinity) regionOf[v] = region;
        }
      }
      end = tree.end;
      total += BigInt(share);
    }
    if (total > budget) return { end, opened: [] };
    throw new ProofError(`the shares add up to ${total}, which does not pass the budget of ${budget}`);
  }

  private checkCliques(piece: ProofPiece): number[] {
    const fault = this.cliques.firstFault(piece.cliques);
    if (fault >= 0) throw new ProofError(`clique ${fault} is not a clique of the graph`);
    return cliqueStarts(piece.cliques);
  }

  private requireFree(v: number): void {
    if (!this.decisions.isFree(v)) throw new ProofError("a node decides on a vertex that is not free");
  }

  private evaluate(node: ProofStep, cliques: CliqueList, starts: readonly number[], level: number): void {
    const { rows, halves, multipliers } = node;
    if (rows.length + halves.length !== multipliers.length) {
      throw new ProofError("cliques and multipliers do not pair up");
    }
    this.bound.begin(node.denominator);
    for (let i = 0; i < rows.length; i++) {
      const at: number | undefined = starts[rows[i]];
      if (at === undefined) throw new ProofError(`there is no clique ${rows[i]}`);
      this.bound.add(cliques, at + 1, at + 1 + cliques[at], multipliers[i]);
    }
    if (halves.length > 0) {
      if (node.kind !== LEAF) throw new ProofError("a node that is no leaf has halves");
      const listed = rows.map((row) => cliques.subarray(starts[row] + 1, starts[row] + 1 + cliques[starts[row]]));
      for (const [i, row] of halvedRows(listed, halves, level).entries()) {
        this.bound.addHalf(row, multipliers[rows.length + i]);
      }
    }
    this.bound.finish();
  }

  private checkBound(node: ProofStep, cliques: CliqueList, starts: readonly number[], question: Question): void {
    const { level, budget } = question;
    if (node.kind === SUM) throw new ProofError("a sum is not at the root");
    if (node.kind !== LEAF && node.kind !== FIX) throw new ProofError("a node is of no known kind");
    this.evaluate(node, cliques, starts, level);
    if (node.kind === LEAF) {
      if (this.bound.exceeds(level, budget)) return;
      const least = this.bound.leastCost(level);
      throw new ProofError(
        `a leaf's multipliers prove a cost of ${least}, which does not pass the budget of ${budget}`,
      );
    }
    for (const decision of node.decisions) {
      this.requireFree(vertexOf(decision));
      if (!this.bound.forces(decision, level, budget)) throw new ProofError("the multipliers do not force a fixing");
      this.decisions.push(decision);
    }
  }
}
