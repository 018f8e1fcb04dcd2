import { type Combination, ExactBound, loadLimitOf } from "../certificate/bound.js";
import type { Decisions } from "../certificate/decisions.js";
import {
  BRANCH,
  FIX,
  floatParts,
  LEAF,
  OPEN,
  type ProofPiece,
  type ProofStep,
  type Question,
  step,
} from "../certificate/proof.js";
import { listCliques } from "../graph/cliques.js";
import type { Duals } from "../kernel/ascent.js";
import type { Meter } from "../meter.js";
import type { RowSource } from "../rows/level-pool.js";
import type { Row } from "../rows/row.js";
import { PieceRows } from "./piece-rows.js";

const FINEST_DENOMINATOR = 2 ** 20;
/** A multiplier's remainder below this much cost is not worth a second entry. */
const FINEST_PART = 2 ** -12;
/** The rounded multipliers' sum must stay exact in a double. */
const LARGEST_SUM = 2 ** 52;
const NANOSECONDS_A_ROW = 400;

/** Whole multipliers on rows of the source, which has these `numbers` for them. */
interface Rounded extends Combination {
  readonly numbers: readonly number[];
}

const NOTHING: Rounded = { rows: [], multipliers: [], denominator: 1, numbers: [] };

/** The finest denominator under which loads of up to `sum` stay exact, if there is one. */
function denominatorFor(sum: number): number | undefined {
  let denominator = FINEST_DENOMINATOR;
  while (denominator > 1 && sum * denominator > LARGEST_SUM) denominator /= 2;
  return sum <= LARGEST_SUM ? denominator : undefined;
}

/** Rounds floating-point duals, and records a node only when the exact bound bears it out. */
export class PieceWriter {
  private readonly bound: ExactBound;
  private steps: ProofStep[] = [];
  private rows: PieceRows;

  constructor(
    private readonly source: RowSource,
    private readonly decisions: Decisions,
    private readonly meter: Meter,
  ) {
    this.bound = new ExactBound(decisions);
    this.rows = new PieceRows(source.formsEach);
  }

  get nodes(): number {
    return this.steps.length;
  }

  open(): void {
    this.steps.push(step(OPEN));
  }

  branch(variable: number): void {
    this.steps.push(step(BRANCH, { variable }));
  }

  /**
   * False, and nothing is recorded, if the duals do not take the exact bound past the budget. A `quick` try does not
   * round up the bound's components.
   */
  leaf(duals: Duals, { level, budget }: Question, { quick = false } = {}): boolean {
    const rounded = this.round(duals, level);
    const bound = this.bound.evaluate(rounded);
    const closes = quick ? bound.unsplitCost() > budget : bound.exceeds(budget);
    if (closes) this.record(step(LEAF), rounded);
    return closes;
  }

  /** Records a leaf whatever it shows, and returns the least cost that it allows. */
  anyLeaf(duals: Duals, level: number): number {
    const rounded = this.round(duals, level);
    this.record(step(LEAF), rounded);
    return this.bound.evaluate(rounded).leastCost();
  }

  /** Of some variables, those that share a component with the most others, under the duals that `leaf` has just refused. */
  largestComponent(variables: readonly number[]): number[] {
    const components = new Map<number, number[]>();
    let largest: number[] = [];
    for (const v of variables) {
      const key = this.bound.componentOf(v);
      const component = components.get(key) ?? [];
      components.set(key, component);
      if (component.push(v) > largest.length) largest = component;
    }
    return largest;
  }

  /** Makes the decisions that the duals' reduced costs force, if there are at least `least` of them. */
  fix(duals: Duals, { level, budget }: Question, least: number): boolean {
    const rounded = this.round(duals, level);
    const decisions = this.bound.evaluate(rounded).forced(budget);
    if (decisions.length < least) return false;
    this.record(step(FIX, { decisions }), rounded);
    for (const decision of decisions) this.decisions.push(decision);
    return true;
  }

  /** Hands over what has been recorded, and starts a new piece. */
  take(subtree: number): ProofPiece {
    const piece = { subtree, cliques: listCliques(this.rows.cliques), cuts: this.rows.cuts, steps: this.steps };
    this.steps = [];
    this.rows = new PieceRows(this.source.formsEach);
    return piece;
  }

  private round(duals: Duals, level: number): Rounded {
    const rowAt = this.source.rowsAt(level);
    const used: { number: number; row: Row; value: number }[] = [];
    for (let i = 0; i < duals.values.length; i++) {
      if (duals.values[i] > 0) used.push({ number: duals.rows[i], row: rowAt(duals.rows[i]), value: duals.values[i] });
    }
    this.meter.count(NANOSECONDS_A_ROW * used.length);
    const denominator = denominatorFor(used.reduce((sum, { row, value }) => sum + value * loadLimitOf(row), 0));
    if (denominator === undefined) return NOTHING;
    const rounded = { denominator, numbers: [] as number[], rows: [] as Row[], multipliers: [] as number[] };
    const put = (number: number, row: Row, multiplier: number): void => {
      rounded.numbers.push(number);
      rounded.rows.push(row);
      rounded.multipliers.push(multiplier);
    };
    for (const { number, row, value } of used) {
      const exact = Math.round(value * denominator);
      if (exact === 0) continue;
      if (Math.fround(exact) === exact) put(number, row, exact);
      // With large costs one float would lose whole units of cost, and the node could never be closed.
      else for (const part of floatParts(exact, Math.max(1, FINEST_PART * denominator))) put(number, row, part);
    }
    return rounded;
  }

  /** Writes each row as its derivation. */
  private record(node: ProofStep, { numbers, rows, multipliers, denominator }: Rounded): void {
    const ofCuts: number[] = [];
    for (const [i, { derivation }] of rows.entries()) {
      if (derivation.kind === "clique") node.rows.push(this.rows.rowOf(derivation, numbers[i]));
      else node.cuts.push(this.rows.placeOf(derivation));
      (derivation.kind === "clique" ? node.multipliers : ofCuts).push(multipliers[i]);
    }
    for (const multiplier of ofCuts) node.multipliers.push(multiplier);
    node.denominator = denominator;
    this.steps.push(node);
  }
}
