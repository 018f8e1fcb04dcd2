import type { CliqueList } from "../graph/cliques.js";
import type { Address } from "../graph/wasm.js";
import type { Control } from "./control.js";
import { HANDLE, type Handle } from "./machine.js";
import type { FractionalPolicy, Point, Variables } from "./point.js";

/** The local search's policy and the cliques that it must bring down to the level. */
export class Cover {
  readonly [HANDLE]: Handle<"Cover">;
  private readonly scores: Address<"Scores">;

  constructor(private readonly variables: Variables) {
    const { machine, address } = variables[HANDLE];
    this[HANDLE] = { machine, address: machine.raw.Cover_new(machine.host, address) };
    this.scores = machine.raw.Cover_scores(this[HANDLE].address);
  }

  get cost(): number {
    return this[HANDLE].machine.raw.Scores_total(this.scores);
  }

  get rows(): number {
    const { machine, address } = this[HANDLE];
    return machine.raw.Rows_count(machine.raw.Cover_rows(address));
  }

  get violations(): number {
    const { machine, address } = this[HANDLE];
    return machine.raw.List_length(machine.raw.Cover_violated(address));
  }

  get size(): number {
    const { raw } = this[HANDLE].machine;
    return raw.List_length(raw.Scores_policy(this.scores));
  }

  policy(): number[] {
    const { machine } = this[HANDLE];
    return Array.from(machine.list(machine.raw.Scores_policy(this.scores)));
  }

  /** Starts afresh, keeping at most about `rowLimit` cliques: those that were violated last. */
  reset(level: number, policy: readonly number[], rowLimit: number): void {
    const { machine, address } = this[HANDLE];
    const inside = Uint32Array.from(policy.filter((v) => v < this.variables.count)).sort();
    const [start] = machine.stage(inside);
    machine.run((raw) => raw.Cover_reset(address, level, start, inside.length, rowLimit));
  }

  /** Leans the search towards the vertices that a point of the relaxation removes, the more so the greater `strength`. */
  guide({ variables, values }: FractionalPolicy, strength: number): void {
    const { machine } = this[HANDLE];
    const appeal = machine.floats(machine.raw.Scores_appeal(this.scores), this.variables.count).fill(0);
    for (let i = 0; i < variables.length; i++) appeal[variables[i]] = strength * values[i];
    machine.raw.Scores_refreshRates(this.scores);
  }

  /** Takes cliques, and returns those that were new. */
  add(cliques: CliqueList): CliqueList {
    const { machine, address } = this[HANDLE];
    const [staged] = machine.stage(cliques);
    const length = machine.run((raw) => raw.Cover_take(address, staged, cliques.length));
    return machine.words(staged, length).slice();
  }

  writeTo(point: Point): void {
    const { machine, address } = this[HANDLE];
    machine.run((raw) => raw.Cover_writeTo(address, point[HANDLE].address));
  }

  /** Satisfies every clique greedily, whatever the cost. False if protected variables forbid it. */
  complete(): boolean {
    const { machine, address } = this[HANDLE];
    return machine.run((raw) => raw.Cover_complete(address)) !== 0;
  }

  /** Cheapens a complete policy until it costs at most `goal`, or `patience` moves bring no gain. */
  improve(goal: number, patience: number, control: Control): void {
    const { machine, address } = this[HANDLE];
    machine.run((raw) => raw.Cover_improve(address, goal, patience), control);
  }

  /** Swaps vertices within the budget. True if every clique is satisfied before the moves run out. */
  satisfy(budget: number, moves: number, control: Control): boolean {
    const { machine, address } = this[HANDLE];
    return machine.run((raw) => raw.Cover_satisfyWithin(address, budget, moves), control) >= 0;
  }

  /** Gives back the vertices that no known clique needs. */
  trim(): void {
    const { machine, address } = this[HANDLE];
    machine.run((raw) => raw.Cover_trim(address));
  }
}
