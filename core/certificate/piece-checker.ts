import { ProofError } from "../errors.js";
import { CliqueChecker, cliqueStarts } from "../graph/cliques.js";
import type { Problem } from "../problem.js";
import type { Row } from "../rows/row.js";
import { appendZeroHalves } from "../rows/zero-half.js";
import { ExactBound } from "./bound.js";
import { rowAmong } from "./clique-rows.js";
import { Decisions, keeping, removal, variableOf } from "./decisions.js";
import { BRANCH, FIX, LEAF, OPEN, type ProofPiece, type ProofStep, type Question, SUM } from "./proof.js";

/** Where a subtree's steps end, and the paths to those that it leaves open. */
interface Walk {
  readonly end: number;
  readonly opened: number[][];
}

/** Gives the row of the piece's clique at a place. */
type RowAt = (place: number) => Row;

/** Checks pieces of proofs against one problem. It trusts nothing in them, and derives every row itself. */
export class PieceChecker {
  readonly cliques: CliqueChecker;
  private readonly decisions: Decisions;
  private readonly bound: ExactBound;

  constructor(private readonly problem: Problem) {
    this.cliques = new CliqueChecker(problem.graph);
    this.decisions = new Decisions(problem.costs);
    this.bound = new ExactBound(this.decisions);
  }

  /**
   * Throws a `ProofError`, or returns the subtrees that the piece leaves open.
   * A caller that has checked the cliques itself passes their `starts`.
   */
  check(piece: ProofPiece, path: readonly number[], question: Question, starts = this.checkCliques(piece)): number[][] {
    const { steps } = piece;
    const { budget } = question;
    const rowAt = rowAmong(this.problem, piece.cliques, starts, question.level);
    const isSum = piece.subtree === 0 && steps[0]?.kind === SUM;
    const { end, opened } = isSum ? this.walkSum(steps, rowAt, budget) : this.walk(steps, 0, path, rowAt, budget);
    if (end < steps.length) throw new ProofError("there are nodes after the end of the subtree");
    return opened;
  }

  /** For a piece that is one leaf at the root, gives its bound at any level. That lasts until this checker's next call. */
  rootBound(piece: ProofPiece): (level: number) => ExactBound {
    if (piece.subtree !== 0 || piece.steps.length !== 1 || piece.steps[0].kind !== LEAF) {
      throw new ProofError("the proof is not a single leaf");
    }
    const starts = this.checkCliques(piece);
    return (level) => {
      this.decisions.undoTo(0);
      return this.evaluate(piece.steps[0], rowAmong(this.problem, piece.cliques, starts, level));
    };
  }

  /** Checks the subtree that starts at the `first` step. */
  private walk(
    steps: readonly ProofStep[],
    first: number,
    path: readonly number[],
    rowAt: RowAt,
    budget: number,
  ): Walk {
    const { decisions } = this;
    const opened: number[][] = [];
    const owed: { depth: number; variable: number }[] = [];
    decisions.moveTo(path);
    for (let at = first; at < steps.length; at++) {
      const node = steps[at];
      if (node.kind === BRANCH) {
        this.requireFree(node.variable);
        owed.push({ depth: decisions.trail.length, variable: node.variable });
        decisions.push(removal(node.variable));
        continue;
      }
      if (node.kind === OPEN) opened.push(decisions.trail.slice());
      else this.checkBound(node, rowAt, budget);
      if (node.kind === FIX) continue;
      const sibling = owed.pop();
      if (!sibling) return { end: at + 1, opened };
      decisions.undoTo(sibling.depth);
      decisions.push(keeping(sibling.variable));
    }
    throw new ProofError("a leaf is missing, so the leaves do not cover the tree");
  }

  /** A tree rests on its rows alone, so it bounds the cost of their variables. Those of disjoint regions add up. */
  private walkSum(steps: readonly ProofStep[], rowAt: RowAt, budget: number): Walk {
    const { costs } = this.problem;
    const regionOf = new Int32Array(costs.length).fill(-1);
    let end = 1;
    let total = 0n;
    for (const [region, share] of steps[0].shares.entries()) {
      if (!Number.isSafeInteger(share) || share < 1) throw new ProofError("a share is not a positive whole number");
      const tree = this.walk(steps, end, [], rowAt, share - 1);
      if (tree.opened.length > 0) throw new ProofError("a region's tree is left open");
      // A zero-half cut has no variable that its cliques lack, so those are all that need looking at.
      const bounds = steps.slice(end, tree.end).filter(({ kind }) => kind !== BRANCH);
      for (const place of new Set(bounds.flatMap(({ rows }) => rows))) {
        for (const v of rowAt(place).variables) {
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

  private evaluate({ kind, rows: places, zeroHalves, multipliers, denominator }: ProofStep, rowAt: RowAt): ExactBound {
    if (places.length + zeroHalves.length !== multipliers.length) {
      throw new ProofError("cliques and multipliers do not pair up");
    }
    if (zeroHalves.length > 0 && kind !== LEAF) throw new ProofError("a node that is no leaf has zero-half cuts");
    const rows = places.map(rowAt);
    appendZeroHalves(rows, zeroHalves);
    return this.bound.evaluate({ rows, multipliers, denominator });
  }

  private checkBound(node: ProofStep, rowAt: RowAt, budget: number): void {
    if (node.kind === SUM) throw new ProofError("a sum is not at the root");
    if (node.kind !== LEAF && node.kind !== FIX) throw new ProofError("a node is of no known kind");
    const bound = this.evaluate(node, rowAt);
    if (node.kind === LEAF) {
      if (bound.exceeds(budget)) return;
      throw new ProofError(
        `a leaf's multipliers prove a cost of ${bound.leastCost()}, which does not pass the budget of ${budget}`,
      );
    }
    for (const decision of node.decisions) {
      this.requireFree(variableOf(decision));
      if (!bound.forces(decision, budget)) throw new ProofError("the multipliers do not force a fixing");
      this.decisions.push(decision);
    }
  }
}
