import { type CliqueList, cliqueStarts, joinLists } from "../core/graph/cliques.js";
import { Cover } from "../core/kernel/cover.js";
import { type Control, type Kernel, withoutPauses } from "../core/kernel/kernel.js";
import type { FractionalPolicy } from "../core/kernel/point.js";
import { isDense } from "../core/kernel/search.js";

/** The share of the budget to aim for on the known cliques. The rest pays for those still unknown. */
const HEADROOM = 0.9;
const MOVES = 2000;
/** After this many rounds in a row without success, the rows' weights are forgotten and the guidance changes. */
const RESTART_AFTER = 40;
/** A little guidance keeps the search among the known cliques. Much holds it in one local optimum of a network. */
const GUIDANCE = [0.15, 0.4, 0.07, 1];
const DENSE = { tabuSteps: 5000, maxCliques: 20, nodesPerAnchor: 100, rows: 20_000 };
/** Tabu steps for a policy that passed the short searches. Each one that was refuted all the same doubles them. */
const SECOND_LOOK = { least: 20_000, most: 160_000 };
const SPARSE = { nodesPerAnchor: 20_000, rowsPerRemoval: 60, rows: 100_000 };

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
  private dense = false;
  /** Greedy repairs no longer fit the budget, so the search swaps within it. */
  private tight = false;
  private squeezed = false;
  private point: FractionalPolicy | undefined;
  private failures = 0;
  private restarts = 0;
  /** The level of the last plausible policy. To be asked for it again means that the policy was refuted. */
  private offered = -1;
  private secondLook = 0;
  private unsent: CliqueList[] = [];

  constructor(private readonly kernel: Kernel) {
    this.cover = new Cover(kernel.vertices);
  }

  start(level: number, policy: readonly number[]): void {
    this.level = level;
    this.dense = isDense(this.kernel.graph, level);
    this.tight = false;
    this.failures = 0;
    this.cover.reset(level, policy, this.rowLimit());
  }

  /** Leans the search towards a point of the relaxation, from now on. */
  guide(point: FractionalPolicy): void {
    this.point = point;
    this.cover.guide(point, GUIDANCE[this.restarts % GUIDANCE.length]);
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
    const { cover } = this;
    this.makeRoom(0);
    if (!this.tight) {
      if (!cover.complete()) return "stuck";
      // A policy that is squeezed after every cut would take as long to become valid as the best one takes to find.
      const goal = !thrifty ? HEADROOM * budget : this.squeezed ? budget : 0;
      cover.improve(goal, 100 + (cover.size >> 2), control);
      this.squeezed = true;
      this.tight = cover.cost > budget;
    }
    if (this.tight && !cover.satisfy(budget, MOVES + cover.size, control)) return this.fail();
    this.failures = 0;
    cover.trim();
    cover.writeTo(this.kernel.scratch);
    const round = this.dense ? this.searchDense(thrifty, control) : this.searchSparse(budget, control);
    if (round === "plausible") this.offered = this.level;
    if (round !== "cut") this.squeezed = this.tight = false;
    return round;
  }

  private fail(): Round {
    if (++this.failures < RESTART_AFTER) return "stuck";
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
    return this.dense ? DENSE.rows : SPARSE.rows + SPARSE.rowsPerRemoval * this.cover.size;
  }

  private searchDense(thrifty: boolean, control: Control): Round {
    const { kernel, level } = this;
    const { tabuSteps, maxCliques, nodesPerAnchor } = DENSE;
    if (this.cutByTabu(tabuSteps, maxCliques, control)) return "cut";
    const found = kernel.search.sweep(kernel.scratch, { goal: "integer", level, maxCliques, nodesPerAnchor }, control);
    this.learn(found.cliques);
    if (found.cliques.length > 0) return "cut";
    if (found.finished && found.clear) return "searched";
    if (this.offered === level && !thrifty) {
      this.secondLook = Math.min(SECOND_LOOK.most, Math.max(SECOND_LOOK.least, 2 * this.secondLook));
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

  private searchSparse(budget: number, control: Control): Round {
    const { kernel, level, cover } = this;
    const request = {
      goal: "integer",
      level,
      repair: { cover, budget },
      nodesPerAnchor: SPARSE.nodesPerAnchor,
    } as const;
    const found = kernel.search.sweep(kernel.scratch, request, control);
    this.learn(found.cliques);
    if (!found.finished || cover.violations > 0) return "cut";
    return found.clear ? "searched" : "plausible";
  }
}
