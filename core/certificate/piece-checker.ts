import { ProofError } from "../errors.js";
import { CliqueChecker, cliqueStarts } from "../graph/cliques.js";
import type { Problem } from "../problem.js";
import { rowsOfCuts } from "../rows/cuts.js";
import type { Row } from "../rows/row.js";
import { ExactBound } from "./bound.js";
import { rowAmong } from "./clique-rows.js";
import { Decisions, keeping, removal, variableOf } from "./decisions.js";
import { MOST_CUT_ENTRIES } from "./format.js";
import {
  BRANCH,
  FIX,
  isRank,
  LEAF,
  OPEN,
  type ProofPiece,
  type ProofStep,
  type Question,
  type RankCut,
  SUM,
  step,
} from "./proof.js";

/** Where a subtree's steps end, and the paths to those that it leaves open. */
interface Walk {
  readonly end: number;
  readonly opened: number[][];
}

/** Gives the rows that a step names, one for each of its multipliers. */
type RowsOf = (node: ProofStep) => Row[];

/** Checks pieces of proofs against one problem. It trusts nothing in them, and derives every row itself. */
export class PieceChecker {
  private readonly decisions: Decisions;
  private readonly bound: ExactBound;
  /** For the proofs of rank cuts. Between those, all that may go costs 0 there. */
  private inner: PieceChecker | undefined;

  constructor(
    private readonly problem: Problem,
    readonly cliques = new CliqueChecker(problem.graph),
    private readonly costs = problem.costs,
  ) {
    this.decisions = new Decisions(costs);
    this.bound = new ExactBound(this.decisions);
  }

  /**
   * Throws a `ProofError`, or returns the subtrees that the piece leaves open.
   * A caller that has checked the cliques itself passes their `starts`.
   */
  check(piece: ProofPiece, path: readonly number[], question: Question, starts = this.checkCliques(piece)): number[][] {
    const { steps } = piece;
    const { budget } = question;
    const rowsOf = this.rowsAt(piece, starts, question.level);
    const isSum = piece.subtree === 0 && steps[0]?.kind === SUM;
    const { end, opened } = isSum ? this.walkSum(steps, rowsOf, budget) : this.walk(steps, 0, path, rowsOf, budget);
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
      return this.evaluate(piece.steps[0], this.rowsAt(piece, starts, level));
    };
  }

  /** Checks the subtree that starts at the `first` step. */
  private walk(
    steps: readonly ProofStep[],
    first: number,
    path: readonly number[],
    rowsOf: RowsOf,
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
      else this.checkBound(node, rowsOf, budget);
      if (node.kind === FIX) continue;
      const sibling = owed.pop();
      if (!sibling) return { end: at + 1, opened };
      decisions.undoTo(sibling.depth);
      decisions.push(keeping(sibling.variable));
    }
    throw new ProofError("a leaf is missing, so the leaves do not cover the tree");
  }

  /** A tree rests on its rows alone, so it bounds the cost of their variables. Those of disjoint regions add up. */
  private walkSum(steps: readonly ProofStep[], rowsOf: RowsOf, budget: number): Walk {
    const { costs } = this.problem;
    const regionOf = new Int32Array(costs.length).fill(-1);
    let end = 1;
    let total = 0n;
    for (const [region, share] of steps[0].shares.entries()) {
      if (!Number.isSafeInteger(share) || share < 1) throw new ProofError("a share is not a positive whole number");
      const tree = this.walk(steps, end, [], rowsOf, share - 1);
      if (tree.opened.length > 0) throw new ProofError("a region's tree is left open");
      const bounds = steps.slice(end, tree.end).filter(({ kind }) => kind !== BRANCH);
      const named = (field: "rows" | "cuts"): number[] => [...new Set(bounds.flatMap((node) => node[field]))];
      for (const { variables } of rowsOf(step(LEAF, { rows: named("rows"), cuts: named("cuts") }))) {
        for (const v of variables) {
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

  private rowsAt({ cliques, cuts = [] }: ProofPiece, starts: readonly number[], level: number): RowsOf {
    for (const cut of cuts) if (isRank(cut)) this.checkRank(cut, level);
    const rowAt = rowAmong(this.problem, cliques, starts, level);
    const derived = rowsOfCuts(cuts, rowAt);
    return (node) => {
      const rows = node.rows.map(rowAt);
      for (const place of node.cuts) {
        if (place >= derived.length) throw new ProofError(`there is no cut ${place}`);
        rows.push(derived[place]);
      }
      return rows;
    };
  }

  private checkRank({ variables, weights, demand, proof }: RankCut, level: number): void {
    const { problem } = this;
    const isInRange = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= MOST_CUT_ENTRIES;
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (weights.length !== variables.length || ![...weights, total, demand].every(isInRange))
      throw new ProofError("a rank cut's weights or its demand are out of range");
    if (new Set(variables).size < variables.length || !variables.every((v) => problem.costs[v] < Infinity))
      throw new ProofError("a rank cut lists a vertex twice, or one that may not go");
    if (proof.cuts?.some(isRank) || proof.steps[0]?.kind === SUM)
      throw new ProofError("a rank cut's proof has a rank cut or a sum");
    this.inner ??= new PieceChecker(
      problem,
      this.cliques,
      problem.costs.map((cost) => (cost < Infinity ? 0 : cost)),
    );
    const { inner } = this;
    try {
      for (const [i, v] of variables.entries()) inner.costs[v] = weights[i];
      const opened = inner.check(proof, [], { level, budget: demand - 1 });
      if (opened.length > 0) throw new ProofError("a rank cut's tree is left open");
    } finally {
      inner.decisions.undoTo(0);
      for (const v of variables) inner.costs[v] = 0;
    }
  }

  private evaluate(node: ProofStep, rowsOf: RowsOf): ExactBound {
    const { multipliers, denominator } = node;
    const rows = rowsOf(node);
    if (rows.length !== multipliers.length) throw new ProofError("cliques and multipliers do not pair up");
    return this.bound.evaluate({ rows, multipliers, denominator });
  }

  private checkBound(node: ProofStep, rowsOf: RowsOf, budget: number): void {
    if (node.kind === SUM) throw new ProofError("a sum is not at the root");
    if (node.kind !== LEAF && node.kind !== FIX) throw new ProofError("a node is of no known kind");
    const bound = this.evaluate(node, rowsOf);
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
