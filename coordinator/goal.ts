import type { Question } from "../core/certificate/proof.js";
import type { Bounds, Incumbent, Proof } from "./bounds.js";

/** The least cost that some multipliers allow at a level. */
export type CostBound = (level: number) => number;

/** One number to be found: the lowest level within a budget, or the lowest cost of a level. */
export interface Goal {
  /** What it goes by, and where its policies and proofs belong. */
  readonly bounds: Bounds;
  readonly fixedLevel: boolean;
  /** The most that a policy may cost. */
  readonly budget: number;
  readonly lower: number;
  readonly upper: number;
  /** The policy and the proof behind the bounds. */
  readonly incumbent: Incumbent | undefined;
  readonly proof: Proof | undefined;
  /** What a policy would make of the upper bound; infinite if it does not qualify. */
  valueOf(policy: Pick<Incumbent, "level" | "cost">): number;
  /** Yes would bring the upper bound down to the value, and no would lift the lower bound above it. */
  question(value: number): Question;
  /** The easiest question whose no would lift the lower bound. */
  readonly weakest: Question;
  /** The question for the level method's tree. */
  treeQuestion(): Question;
  /** The strongest question that a bound answers with no, if that would lift the lower bound. */
  strongestRefuted(bound: CostBound): Question | undefined;
}

export function isSolved({ lower, upper }: Goal): boolean {
  return lower >= upper;
}

export class LowestLevel implements Goal {
  readonly fixedLevel = false;

  constructor(
    readonly bounds: Bounds,
    readonly budget: number,
  ) {}

  get incumbent(): Incumbent {
    return this.bounds.bestWithin(this.budget);
  }

  get proof(): Proof | undefined {
    return this.bounds.proofWithin(this.budget);
  }

  get lower(): number {
    return (this.proof?.level ?? -1) + 1;
  }

  get upper(): number {
    return this.incumbent.level;
  }

  get weakest(): Question {
    return this.question(this.lower);
  }

  valueOf({ level, cost }: Pick<Incumbent, "level" | "cost">): number {
    return cost <= this.budget ? level : Infinity;
  }

  question(level: number): Question {
    return { level, budget: this.budget };
  }

  /** The lowest open level, so that a run that is cut short has the best lower bound that it could have. */
  treeQuestion(): Question {
    return this.weakest;
  }

  strongestRefuted(bound: CostBound): Question | undefined {
    const { lower, upper } = this;
    let level = lower;
    // Each level takes a pass over the rows, so the strides grow while the levels are refuted, and then shrink.
    for (let stride = 1, growing = true; stride > 0; stride = growing ? 2 * stride : Math.floor(stride / 2)) {
      const last = level + stride - 1;
      if (last <= upper && bound(last) > this.budget) level = last + 1;
      else growing = false;
    }
    return level > lower ? this.question(level - 1) : undefined;
  }
}

export class LowestCost implements Goal {
  readonly fixedLevel = true;

  /** The budget is the cost of all the variables that may go. Bounds above it mean that no policy reaches the target. */
  constructor(
    readonly bounds: Bounds,
    readonly target: number,
    readonly budget: number,
  ) {}

  get incumbent(): Incumbent | undefined {
    return this.bounds.cheapestFor(this.target);
  }

  get proof(): Proof | undefined {
    return this.bounds.proofFor(this.target);
  }

  get lower(): number {
    return (this.proof?.budget ?? -1) + 1;
  }

  get upper(): number {
    return this.incumbent?.cost ?? this.budget + 1;
  }

  get weakest(): Question {
    return this.question(this.lower);
  }

  valueOf({ level, cost }: Pick<Incumbent, "level" | "cost">): number {
    return level <= this.target ? cost : Infinity;
  }

  question(budget: number): Question {
    return { level: this.target, budget };
  }

  /** Leaves that pass one budget pass every lower one, so a single tree serves as the incumbent improves. */
  treeQuestion(): Question {
    return this.question(this.upper - 1);
  }

  strongestRefuted(bound: CostBound): Question | undefined {
    const budget = Math.min(bound(this.target) - 1, this.budget);
    return budget >= this.lower ? this.question(budget) : undefined;
  }
}
