import { type CliqueList, cliqueStarts, joinLists } from "../core/graph/cliques.js";
import { type Control, withoutPauses } from "../core/kernel/control.js";
import { Cover } from "../core/kernel/cover.js";
import type { Kernel } from "../core/kernel/kernel.js";
import type { FractionalPolicy } from "../core/kernel/point.js";
import { type Parameters, type Profile, profileOf } from "../core/parameters.js";
import type { Workspace } from "../core/workspace.js";

export type Round =
  /** The known cliques could not all be brought to the level within the budget. */
  | "stuck"
  /** They could, but there were others. */
  | "cut"
  /** A short search found no other. */
  | "plausible"
  /** A complete search found no other. */
  | "searched";

/** Looks for a policy that reaches one level: local search over the known cliques, then a search for more. */
export class LevelSearch {
  readonly cover: Cover;
  level = -1;
  private readonly kernel: Kernel;
  private readonly tuning: Parameters["localSearch"];
  private profile: Profile;
  /** Greedy repairs no longer fit the budget, so the search swaps within it. */
  private tight = false;
  /** The policy has been cheapened since the last one was offered. */
  private squeezed = false;
  private point: FractionalPolicy | undefined;
  private failures = 0;
  private restarts = 0;
  /** The level of the last plausible policy. To be asked for it again means that the policy was refuted. */
  private offered = -1;
  /** Tabu steps for a policy that has passed the short searches. */
  private secondLook = 0;
  private unsent: CliqueList[] = [];

  constructor(private readonly workspace: Workspace) {
    this.kernel = workspace.kernel;
    this.tuning = workspace.parameters.localSearch;
    this.profile = workspace.parameters.sparse;
    this.cover = new Cover(this.kernel.variables);
  }

  start(level: number, policy: readonly number[]): void {
    this.level = level;
    this.profile = profileOf(this.workspace, level);
    this.tight = false;
    this.failures = 0;
    this.cover.reset(level, policy, this.rowLimit());
  }

  /** Leans the search towards a point of the relaxation, from now on. */
  guide(point: FractionalPolicy): void {
    this.point = point;
    const { guidance } = this.tuning;
    this.cover.guide(point, guidance[this.restarts % guidance.length]);
  }

  /** The new cliques met since the last call. */
  takeCuts(): CliqueList {
    return joinLists(this.unsent.splice(0));
  }

  /** Takes the cuts that others found. Room is made first, because the kernel never gives memory back. */
  adopt(cliques: CliqueList): void {
    if (this.level >= 0) this.makeRoom(cliqueStarts(cliques).length);
    this.cover.add(cliques);
  }

  learn(cliques: CliqueList): void {
    this.unsent.push(this.cover.add(cliques));
  }

  /** With `thrifty` the policy is made as cheap as can quickly be, and not just fitted to the budget. */
  round(budget: number, thrifty: boolean, task: Control): Round {
    // A sweep that pauses would start again from its first anchor, and might never reach its last.
    const control = withoutPauses(task);
    const { cover, tuning } = this;
    this.makeRoom(0);
    if (!this.tight) {
      if (!cover.complete()) return "stuck";
      // A policy that is squeezed after every cut would take as long to become valid as the best one takes to find.
      const goal = !thrifty ? tuning.headroom * budget : this.squeezed ? budget : 0;
      cover.improve(goal, tuning.cheapeningMoves + Math.floor(tuning.cheapeningMovesARemoval * cover.size), control);
      this.squeezed = true;
      this.tight = cover.cost > budget;
    }
    if (this.tight && !cover.satisfy(budget, tuning.moves + cover.size, control)) return this.fail();
    this.failures = 0;
    cover.trim();
    cover.writeTo(this.kernel.scratch);
    const round = this.profile.repairs ? this.repair(budget, control) : this.look(thrifty, control);
    if (round === "plausible") this.offered = this.level;
    if (round !== "cut") this.squeezed = this.tight = false;
    return round;
  }

  private fail(): Round {
    if (++this.failures < this.tuning.restartAfter) return "stuck";
    this.restarts++;
    if (this.point) this.guide(this.point);
    this.start(this.level, this.cover.policy());
    return "stuck";
  }

  private makeRoom(rows: number): void {
    const { cover } = this;
    const limit = this.rowLimit();
    if (cover.rows > limit && cover.rows + rows > 2 * limit) cover.reset(this.level, cover.policy(), limit);
  }

  private rowLimit(): number {
    return this.profile.searchRows + this.profile.searchRowsARemoval * this.cover.size;
  }

  private look(thrifty: boolean, control: Control): Round {
    const { kernel, level } = this;
    const { tabuSteps, tabuCliques: maxCliques, secondLook, longestSecondLook } = this.tuning;
    const nodesPerAnchor = this.profile.searchNodes;
    if (this.cutByTabu(tabuSteps, maxCliques, control)) return "cut";
    const found = kernel.search.sweep(kernel.scratch, { goal: "integer", level, maxCliques, nodesPerAnchor }, control);
    this.learn(found.cliques);
    if (found.cliques.length > 0) return "cut";
    if (found.finished && found.clear) return "searched";
    if (this.offered === level && !thrifty) {
      this.secondLook = Math.min(longestSecondLook, Math.max(secondLook, 2 * this.secondLook));
      this.offered = -1;
    }
    return this.cutByTabu(this.secondLook, 1, control) ? "cut" : "plausible";
  }

  private cutByTabu(steps: number, maxCliques: number, control: Control): boolean {
    const { kernel, level, cover } = this;
    const cliques = kernel.search.tabu(kernel.scratch, { level, steps, maxCliques, seeds: cover }, control);
    this.learn(cliques);
    return cliques.length > 0;
  }

  private repair(budget: number, control: Control): Round {
    const { kernel, level, cover } = this;
    const request = {
      goal: "integer",
      level,
      repair: { cover, budget },
      nodesPerAnchor: this.profile.searchNodes,
    } as const;
    const found = kernel.search.sweep(kernel.scratch, request, control);
    this.learn(found.cliques);
    if (!found.finished || cover.violations > 0) return "cut";
    return found.clear ? "searched" : "plausible";
  }
}
