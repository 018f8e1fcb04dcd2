import { type CliqueList, cliqueStarts, joinLists, NO_CLIQUES } from "../core/graph/cliques.js";
import { type Control, withoutPauses } from "../core/kernel/control.js";
import { Cover } from "../core/kernel/cover.js";
import type { Kernel } from "../core/kernel/kernel.js";
import type { FractionalPolicy } from "../core/kernel/point.js";
import { type Parameters, type Profile, profileOf } from "../core/parameters.js";
import type { Workspace } from "../core/workspace.js";
import type { PolicyCover } from "./covers/clique-cover.js";
import { EdgeCover } from "./covers/edge-cover.js";
import { WeightedCover } from "./covers/weighted-cover.js";

export type Round =
  /** The known cliques could not all be brought to the level within the budget. */
  | "stuck"
  /** They could, but there were others. */
  | "cut"
  /** A short search found no other. */
  | "plausible"
  /** A complete search found no other. */
  | "searched";

function coverFor(workspace: Workspace): PolicyCover {
  const { kind, weights } = workspace.problem;
  if (kind === "edges") return new EdgeCover(workspace);
  return weights ? new WeightedCover(workspace, weights) : new Cover(workspace.kernel.variables);
}

/** Looks for a policy that reaches one level: local search over the known cliques, then a search for more. */
export class LevelSearch {
  readonly cover: PolicyCover;
  level = -1;
  private readonly kernel: Kernel;
  private readonly tuning: Parameters["localSearch"];
  private profile: Profile;
  /** Greedy repairs no longer fit the budget, so the search swaps within it. */
  private tight = false;
  /** The policy has been cheapened since the last one was offered. */
  private squeezed = false;
  private unsent: CliqueList[] = [];

  constructor(private readonly workspace: Workspace) {
    this.kernel = workspace.kernel;
    this.tuning = workspace.parameters.localSearch;
    this.profile = workspace.parameters.sparse;
    this.cover = coverFor(workspace);
  }

  start(level: number, policy: readonly number[]): void {
    this.level = level;
    this.profile = profileOf(this.workspace, level);
    this.tight = false;
    this.cover.reset(level, policy, this.rowLimit());
  }

  /** Leans the search towards a point of the relaxation, from now on. */
  guide(point: FractionalPolicy): void {
    this.cover.guide(point, this.tuning.guidance);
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
      const goal = thrifty && !this.squeezed ? 0 : budget;
      cover.improve(goal, tuning.cheapeningMoves + Math.floor(tuning.cheapeningMovesARemoval * cover.size), control);
      this.squeezed = true;
      this.tight = cover.cost > budget;
    }
    if (this.tight && !cover.satisfy(budget, tuning.moves + cover.size, control)) return "stuck";
    cover.trim();
    cover.writeTo(this.kernel.scratch);
    const round =
      this.profile.repairs && cover instanceof Cover ? this.repair(cover, budget, control) : this.look(control);
    if (round !== "cut") this.squeezed = this.tight = false;
    return round;
  }

  private makeRoom(rows: number): void {
    const { cover } = this;
    const limit = this.rowLimit();
    if (cover.rows > limit && cover.rows + rows > 2 * limit) cover.reset(this.level, cover.policy(), limit);
  }

  private rowLimit(): number {
    const { searchRows, searchRowsARemoval, mostSearchRows } = this.profile;
    return Math.min(mostSearchRows, searchRows + searchRowsARemoval * this.cover.size);
  }

  private look(control: Control): Round {
    const { level, cover } = this;
    const { follower: search } = this.workspace;
    const { scratch } = this.kernel;
    const isDense = !this.profile.repairs;
    const maxCliques = isDense ? this.tuning.tabuCliques : undefined;
    const tabu = { level, steps: this.tuning.tabuSteps, maxCliques, seeds: cover instanceof Cover ? cover : undefined };
    const quick = isDense ? search.tabu(scratch, tabu, control) : NO_CLIQUES;
    this.learn(quick);
    if (quick.length > 0) return "cut";
    const nodesPerAnchor = this.profile.searchNodes;
    const found = search.sweep(scratch, { goal: "integer", level, maxCliques, nodesPerAnchor }, control);
    this.learn(found.cliques);
    if (found.cliques.length > 0) return "cut";
    return found.finished && found.clear ? "searched" : "plausible";
  }

  private repair(cover: Cover, budget: number, control: Control): Round {
    const { kernel, level } = this;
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
