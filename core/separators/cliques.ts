import { coreSize } from "../graph/ordered.js";
import type { Shard } from "../graph/shard.js";
import type { Duals } from "../kernel/ascent.js";
import type { Control } from "../kernel/control.js";
import type { Point } from "../kernel/point.js";
import type { Sweep } from "../kernel/search.js";
import { type CliqueEffort, profileOf } from "../parameters.js";
import { type Random, randomFrom } from "../random.js";
import type { LevelPool } from "../rows/level-pool.js";
import type { Rows } from "../rows/row.js";
import type { Workspace } from "../workspace.js";
import type { Separator } from "./separator.js";

/** The rows of maximal cliques that the point violates. Its search is made for speed, and never shows that there are none. */
export class CliqueSeparator implements Separator {
  constructor(
    private readonly workspace: Workspace,
    private readonly pool: Pick<LevelPool, "level">,
  ) {}

  *separate(point: Point, _duals: Duals, control: Control): Generator<Rows> {
    const { workspace } = this;
    const { level } = this.pool;
    const effort = { ...profileOf(workspace, level).nodeCliques, oneLevel: true };
    yield workspace.problem.rowsOf(this.search(point, effort, control).cliques, level);
  }

  /** The cliques themselves. Separator nodes share this search for the root, a shard each. */
  search(point: Point, effort: CliqueEffort & { shard?: Shard; oneLevel?: boolean }, control: Control): Sweep {
    const { follower, problem, parameters } = this.workspace;
    const { level } = this.pool;
    const request = { ...effort, ...parameters.cliqueCuts, level };
    if (effort.tabuSteps === 0) {
      return { ...follower.sweep(point, { ...request, goal: "fractional" }, control), clear: false };
    }
    const cliques = follower.tabu(point, { ...request, steps: effort.tabuSteps }, control);
    return {
      cliques,
      level,
      next: coreSize(problem.graph, problem.sizeAt(level)),
      parts: [],
      finished: true,
      clear: false,
    };
  }
}

/** The rows of all maximal cliques that the point nearly meets. Rounding cuts are made from those. */
export class NearCliqueSeparator implements Separator {
  private calls = 0;
  private readonly random: Random;

  constructor(
    private readonly workspace: Workspace,
    private readonly pool: LevelPool,
  ) {
    this.random = randomFrom(workspace.seed);
  }

  *separate(point: Point, _duals: Duals, control: Control): Generator<Rows> {
    const { kernel, problem, parameters } = this.workspace;
    const { level } = this.pool;
    const { everyRounds, ...effort } = parameters.nearCliques;
    if (problem.kind !== "vertices") return yield this.sample(point, control);
    if (this.calls++ % everyRounds !== 0) return;
    for (let first = 0, finished = false; !finished; ) {
      const found = kernel.search.list(point, { ...effort, level, first }, control);
      ({ next: first, finished } = found);
      yield problem.rowsOf(found.cliques, level);
    }
  }

  /**
   * The other problems' search brings one clique for each anchor. A part's row can be violated while the point leaves less
   * than the level of the clique, so each call looks another way below the level, by up to about one vertex.
   */
  private sample(point: Point, control: Control): Rows {
    const { follower, problem, parameters } = this.workspace;
    const { level } = this.pool;
    const margin = (-this.random() * level) / (problem.sizeAt(level) + 1);
    const request = { goal: "fractional", level, margin, nodesPerAnchor: parameters.nearCliques.nodesASample } as const;
    return problem.rowsOf(follower.sweep(point, request, control).cliques, level);
  }
}
