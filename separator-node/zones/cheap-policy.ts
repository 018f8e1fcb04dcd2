import { type CliqueList, joinLists } from "../../core/graph/cliques.js";
import type { Control } from "../../core/kernel/control.js";
import { Cover } from "../../core/kernel/cover.js";
import type { Sweep } from "../../core/kernel/search.js";
import { Witnesses } from "../../core/rows/witnesses.js";
import type { Workspace } from "../../core/workspace.js";

/** It has been searched exactly, and has no vertex to spare. */
export interface Settled {
  readonly level: number;
  readonly policy: number[];
  readonly cost: number;
}

/** The local search for a window's cheapest policy at one level. */
export class CheapPolicy {
  readonly cover: Cover;
  best: Settled | undefined;
  /** The cliques that it has met, in the order in which it did. */
  readonly known: CliqueList[] = [];
  private level = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly control: Control,
  ) {
    this.cover = new Cover(workspace.kernel.variables);
  }

  /** It keeps the cliques that it knows. */
  start(level: number, policy: readonly number[]): void {
    this.level = level;
    this.best = undefined;
    this.cover.reset(level, policy, this.cover.rows);
  }

  learn(cliques: CliqueList): void {
    this.known.push(this.cover.add(cliques));
  }

  /**
   * Makes the policy cheaper on the known cliques, until so many moves gain nothing, and learns those that it then leaves.
   * With `repairs` it breaks each as it finds it. That brings fewer, but ends with a policy that leaves none.
   */
  round(moves: number, repairs: boolean): "settled" | "cut" | "ended" {
    const { cover, level, control } = this;
    if (!cover.complete()) return "ended";
    if (moves > 0) cover.improve(0, moves, control);
    cover.trim();
    const { cliques, finished, clear } = this.sweep(repairs);
    if (!finished) return "ended";
    if (cliques.length > 0 || !clear) return "cut";
    if (cover.cost < (this.best?.cost ?? Infinity)) this.best = { level, policy: cover.policy(), cost: cover.cost };
    return "settled";
  }

  /** Adds to the policy until it leaves no clique above the level, and gives nothing back. False if that fails. */
  repair(): boolean {
    this.sweep(false);
    if (!this.cover.complete()) return false;
    const { finished, clear } = this.sweep(true);
    return finished && clear;
  }

  /** Pays for the cliques that are left, and gives back the vertices that this makes needless. */
  settle(): void {
    while (this.round(0, true) === "cut");
  }

  /** A clique for each vertex of the best policy, which shows that it is needed. All the known ones, if there is none. */
  witnesses(): CliqueList {
    if (!this.best) return joinLists(this.known);
    const witnesses = new Witnesses(this.workspace.problem, this.best.policy, this.level);
    return joinLists(this.known.map((cliques) => witnesses.among(cliques)));
  }

  private sweep(repairs: boolean): Sweep {
    const { cover, level } = this;
    const { search, scratch } = this.workspace.kernel;
    cover.writeTo(scratch);
    const repair = repairs ? { cover, budget: Infinity } : undefined;
    const found = search.sweep(scratch, { goal: "integer", level, repair }, this.control);
    this.learn(found.cliques);
    return found;
  }
}
