export const FREE = 0;
export const KEPT = 1;
export const REMOVED = 2;

/** A decision is twice a variable, plus 1 if it is removed. */
export function removal(v: number): number {
  return 2 * v + 1;
}

export function keeping(v: number): number {
  return 2 * v;
}

export function variableOf(decision: number): number {
  return decision >>> 1;
}

export function removes(decision: number): boolean {
  return (decision & 1) === 1;
}

/** The variables that are fixed at one node of a tree. Protected variables are kept from the start. */
export class Decisions {
  readonly state: Uint8Array;
  readonly trail: number[] = [];
  removedCost = 0;

  constructor(readonly costs: Float64Array) {
    this.state = new Uint8Array(costs.length);
    for (let v = costs.indexOf(Infinity); v >= 0; v = costs.indexOf(Infinity, v + 1)) this.state[v] = KEPT;
  }

  /** False too for a number that is no variable. */
  isFree(v: number): boolean {
    return this.state[v] === FREE;
  }

  /** The decision's variable must be free. */
  push(decision: number): void {
    const v = variableOf(decision);
    this.state[v] = removes(decision) ? REMOVED : KEPT;
    if (removes(decision)) this.removedCost += this.costs[v];
    this.trail.push(decision);
  }

  undoTo(length: number): void {
    for (const decision of this.trail.splice(length)) {
      this.state[variableOf(decision)] = FREE;
      if (removes(decision)) this.removedCost -= this.costs[variableOf(decision)];
    }
  }

  moveTo(decisions: readonly number[]): void {
    this.undoTo(0);
    for (const decision of decisions) this.push(decision);
  }
}
