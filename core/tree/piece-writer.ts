import { ExactBound } from "../certificate/bound.js";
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
import type { RowTable } from "../kernel/row-pool.js";

const FINEST_DENOMINATOR = 2 ** 20;
/** A multiplier's remainder below this much cost is not worth a second entry. */
const FINEST_PART = 2 ** -12;
/** The rounded multipliers' sum must stay exact in a double. */
const LARGEST_SUM = 2 ** 52;

/** When to round up the bound's components one by one. `near` is where the bound is near the budget without. */
type Splitting = "never" | "near" | "always";

/** The finest denominator under which loads of up to `sum` stay exact, if there is one. */
export function denominatorFor(sum: number): number | undefined {
  let denominator = FINEST_DENOMINATOR;
  while (denominator > 1 && sum * denominator > LARGEST_SUM) denominator /= 2;
  return sum <= LARGEST_SUM ? denominator : undefined;
}

/** Rounds floating-point duals, and records a node only when the exact bound bears it out. */
export class PieceWriter {
  private readonly bound: ExactBound;
  private steps: ProofStep[] = [];
  private cliques: Uint32Array[] = [];
  private places = new Map<number, number>();

  constructor(
    private readonly pool: { table(): Pick<RowTable, "variables" | "bounds"> },
    private readonly decisions: Decisions,
  ) {
    this.bound = new ExactBound(decisions);
  }

  open(): void {
    this.steps.push(step(OPEN));
  }

  branch(vertex: number): void {
    this.steps.push(step(BRANCH, { vertex }));
  }

  /** False, and nothing is recorded, if the duals do not take the exact bound past the budget. */
  leaf(duals: Duals, { level, budget }: Question, splitting: Splitting = "never"): boolean {
    const { bound } = this;
    const rounded = this.evaluate(duals);
    const closes =
      splitting === "always"
        ? bound.exceeds(level, budget)
        : (splitting === "near" ? bound.costAgainst(level, budget) : bound.unsplitCost(level)) > budget;
    if (closes) this.record(step(LEAF, rounded));
    return closes;
  }

  /** Records a leaf whatever it shows, and returns the least cost that it allows. */
  anyLeaf(duals: Duals, level: number): number {
    const rounded = this.evaluate(duals);
    const least = this.bound.leastCost(level);
    this.record(step(LEAF, rounded));
    return least;
  }

  /** Of some vertices, those that share a component with the most others, under the duals that `leaf` has just refused. */
  largestComponent(vertices: readonly number[]): number[] {
    const components = new Map<number, number[]>();
    let largest: number[] = [];
    for (const v of vertices) {
      const key = this.bound.componentOf(v);
      const component = components.get(key) ?? [];
      components.set(key, component);
      if (component.push(v) > largest.length) largest = component;
    }
    return largest;
  }

  /** Makes the decisions that the duals' reduced costs force, if there are at least `least` of them. */
  fix(duals: Duals, { level, budget }: Question, least: number): boolean {
    const rounded = this.evaluate(duals);
    const decisions = this.bound.forced(level, budget);
    if (decisions.length < least) return false;
    this.record(step(FIX, { ...rounded, decisions }));
    for (const decision of decisions) this.decisions.push(decision);
    return true;
  }

  /** Hands over what has been recorded, and starts a new piece. */
  take(subtree: number): ProofPiece {
    const piece = { subtree, cliques: listCliques(this.cliques), steps: this.steps };
    this.steps = [];
    this.cliques = [];
    this.places = new Map();
    return piece;
  }

  private evaluate(duals: Duals): Pick<ProofStep, "rows" | "multipliers" | "denominator"> {
    const { variables: members, bounds } = this.pool.table();
    let sum = 0;
    for (let i = 0; i < duals.values.length; i++) if (duals.values[i] > 0) sum += duals.values[i];
    const fitting = denominatorFor(sum);
    const denominator = fitting ?? 1;
    const rows: number[] = [];
    const multipliers: number[] = [];
    this.bound.begin(denominator);
    for (let i = 0; fitting !== undefined && i < duals.values.length; i++) {
      const exact = Math.round(duals.values[i] * denominator);
      if (!(exact > 0)) continue;
      const row = duals.rows[i];
      // With large costs one float would lose whole units of cost, and the node could never be closed.
      for (const multiplier of Math.fround(exact) === exact
        ? [exact]
        : floatParts(exact, Math.max(1, FINEST_PART * denominator))) {
        rows.push(row);
        multipliers.push(multiplier);
        this.bound.add(members, bounds[row], bounds[row + 1], multiplier);
      }
    }
    this.bound.finish();
    return { rows, multipliers, denominator };
  }

  private record(node: ProofStep): void {
    const { variables: members, bounds } = this.pool.table();
    node.rows = node.rows.map((row) => {
      const place = this.places.get(row) ?? this.cliques.push(members.slice(bounds[row], bounds[row + 1])) - 1;
      this.places.set(row, place);
      return place;
    });
    this.steps.push(node);
  }
}
