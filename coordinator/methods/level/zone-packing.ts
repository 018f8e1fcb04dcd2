import { coreSize } from "../../../core/graph/ordered.js";
import { PackZone, toWords } from "../../../proto/index.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import type { Zone } from "../../zones/zone.js";
import type { Hints } from "./hints.js";

/** The highest level whose core is so large that the budget is unlikely to bring the graph down to it. */
function firstFloor({ problem, parameters }: Run, goal: Goal): number {
  const { graph, totalCost } = problem;
  const { packedARemoval, leastPacked } = parameters.zones;
  const wanted = Math.max(leastPacked, (packedARemoval * graph.vertices * goal.budget) / Math.max(1, totalCost));
  let floor = graph.degeneracy;
  while (floor > 0 && coreSize(graph, floor) < wanted) floor--;
  return floor;
}

/** Has disjoint cliques packed in every zone, down to a level that the budget cannot reach. */
export class ZonePacking implements Step {
  private floor: number;
  /** A zone that is packed down to this level is done. */
  private enough: number;
  private readonly out = new Set<Zone>();

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly hints: Hints,
  ) {
    this.floor = goal.fixedLevel ? goal.weakest.level : firstFloor(run, goal);
    this.enough = goal.fixedLevel ? this.floor : Number.MAX_VALUE;
  }

  update(): void {
    const { run, goal, hints } = this;
    if (hints.disjoint) return;
    if (!goal.fixedLevel) this.reviseFloor();
    if (run.zones.all.some(({ packedTo }) => packedTo > this.enough)) return;
    hints.disjoint = { cost: (level) => this.costOf(level), leastLevel: (budget) => this.leastLevel(budget) };
    run.applyZoneBounds(goal, "disjoint cliques");
  }

  windUp(): void {
    if (!this.hints.disjoint) this.run.applyZoneBounds(this.goal, "disjoint cliques");
  }

  next(turn: Turn): Job<"packZone"> | undefined {
    const { out, run } = this;
    const zone = run.zones.all.find((each) => each.packedTo > this.enough && !out.has(each));
    if (!zone || this.hints.disjoint || !turn.hasRoom("separator")) return undefined;
    // Cliques that were sought only further up say too little of the levels below, so it goes down by halves at most.
    const floor = zone.packedTo < Infinity ? Math.max(this.floor, zone.packedTo >> 1) : this.floor;
    out.add(zone);
    return {
      operation: "packZone",
      request: new PackZone({ zone: zone.id, floor }),
      seconds: run.parameters.zones.secondsAnEdge * zone.weight,
      accept: ({ cliques }) => {
        zone.takePacking(toWords(cliques), floor);
        out.delete(zone);
      },
    };
  }

  private costOf(level: number): number {
    return this.run.zones.sum((zone) => zone.packedCost(level));
  }

  private leastLevel(budget: number): number {
    let [low, high] = [0, this.run.problem.ceiling];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.costOf(middle) > budget) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The zones so far, with their share of the budget, foretell ℓmin. */
  private reviseFloor(): void {
    const { zones, parameters } = this.run;
    const share = zones.sum((zone) => (zone.packedTo < Infinity ? zone.weight : 0)) / zones.sum(({ weight }) => weight);
    if (share === 0) return;
    const lmin = this.leastLevel(share * this.goal.budget);
    this.floor = Math.floor(parameters.zones.packedBelow * lmin);
    if (share === 1) this.enough = lmin;
  }
}
