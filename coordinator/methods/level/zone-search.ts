import { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { type CliqueList, eachClique } from "../../../core/graph/cliques.js";
import { fitsKernel } from "../../../core/kernel/kernel.js";
import { SolveZone, toBytes, type ZoneSolved } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import type { Zone } from "../../zones/zone.js";
import type { Hints } from "./hints.js";
import { decidingLevel } from "./zone-forecast.js";

/**
 * Has the separators solve a large graph zone by zone, at the level whose cost seems nearest to the budget. The bounds
 * there, and the rougher ones that come with them for the levels on either side, settle the goal as a rule. If a gap is
 * left, the next pass works harder.
 */
export class ZoneSearch implements Step {
  private level: number | undefined;
  private readonly out = new Set<Zone>();
  /** How many passes had been made at each level when its results were last added up. */
  private readonly concluded = new Map<number, number>();

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly hints: Hints,
  ) {}

  /** More passes are unlikely to close the gap. */
  get finished(): boolean {
    const { level, run } = this;
    const enough = fitsKernel(run.problem.graph) ? run.parameters.zones.passes : Number.MAX_VALUE;
    return level !== undefined && this.passesAt(level) >= enough;
  }

  update(): void {
    const { run, goal, level } = this;
    if (!this.hints.disjoint) return;
    if (level !== undefined) {
      const passes = this.passesAt(level);
      const isPassOver = passes > (this.concluded.get(level) ?? 0);
      this.concluded.set(level, passes);
      // A goal of one level would have a new policy and a new proof after nearly every task.
      if (isPassOver || !goal.fixedLevel) this.conclude(level, isPassOver);
    }
    if (isSolved(goal)) this.level = undefined;
    else this.level = goal.fixedLevel ? goal.weakest.level : decidingLevel(run, goal);
  }

  windUp(): void {
    if (this.level !== undefined) this.conclude(this.level, true);
  }

  next(turn: Turn): Job<"solveZone"> | undefined {
    const { level, out, run, goal } = this;
    if (level === undefined || this.finished || !turn.hasRoom("separator")) return undefined;
    const passes = this.passesAt(level);
    const due = run.zones.all.filter((each) => !out.has(each) && this.triesOf(each, level) === passes);
    // What a zone has given for a level nearby may turn out to be enough.
    const zone = due.find(({ levelsTried }) => levelsTried === 0) ?? due.at(0);
    if (!zone) return undefined;
    const { effortGrowth, mostEffort, secondsAnEdge } = run.parameters.zones;
    const effort = Math.min(mostEffort, effortGrowth ** passes);
    const { policy, cliques } = zone.startFor(level);
    const start = { policy: [...policy], cliques: toBytes(cliques) };
    const extras = { alsoAbove: !goal.fixedLevel && level + 1 < goal.upper, largest: run.largest.clique.length };
    out.add(zone);
    return {
      operation: "solveZone",
      request: new SolveZone({ zone: zone.id, level, effort, ...start, ...extras }),
      seconds: secondsAnEdge * zone.weight * effort,
      wanted: () => !isSolved(goal),
      accept: (solved, { cuts }) => this.accept(zone, level, solved, cuts),
    };
  }

  /** A zone whose policy meets its bound needs no further pass. */
  private triesOf(zone: Zone, level: number): number {
    const isSettled = zone.levelsTried > 0 && (zone.policyFor(level)?.cost ?? Infinity) <= zone.leastCost(level);
    return isSettled ? Infinity : zone.triesAt(level);
  }

  private passesAt(level: number): number {
    return Math.min(...this.run.zones.all.map((zone) => this.triesOf(zone, level)));
  }

  private accept(zone: Zone, level: number, { policies, proof, ceiling }: ZoneSolved, cuts: CliqueList): void {
    const { run } = this;
    // The same multipliers prove more at the level below.
    if (proof) zone.takeLeaf(fromPiece(proof), level > 0 ? [level, level - 1] : [level]);
    for (const [above, { policy }] of policies.slice(0, 2).entries()) zone.takePolicy(level + above, policy, cuts);
    if (policies.length > 0) zone.countTry(level);
    else this.applyProtectedClique(cuts);
    run.offerLargest(cuts);
    zone.ceiling = Math.min(zone.ceiling, Math.max(level, ceiling));
    this.out.delete(zone);
    run.log.debug({ zone: zone.id, level, least: zone.leastCost(level), cost: zone.policyFor(level)?.cost }, "zone");
  }

  /** Zones may remove the same vertex, so with `evenIfDear` their policies are joined whatever they add up to. */
  private conclude(level: number, evenIfDear: boolean): void {
    const { run, goal } = this;
    const { zones, problem, bounds } = run;
    run.applyZoneBounds(goal, "root LP");
    for (const each of [level, level + 1]) {
      const most = zones.mostCost(each);
      const isWanted = evenIfDear ? most < Infinity : goal.valueOf({ level: each, cost: most }) < goal.upper;
      if (!isWanted) continue;
      const policy = zones.policyFor(each);
      bounds.reach({ level: each, cost: problem.costOf(policy), policy }, "heuristic");
    }
  }

  /** No policy reaches a level below that of a clique whose vertices are all protected. */
  private applyProtectedClique(cuts: CliqueList): void {
    const { problem } = this.run;
    const kept = Array.from(eachClique(cuts), (clique) => clique.filter((v) => problem.costs[v] === Infinity));
    const largest = kept.reduce((a, b) => (b.length > a.length ? b : a), new Uint32Array(0));
    if (largest.length === 0) return;
    const disjoint = new DisjointCliques(problem);
    disjoint.add(largest);
    this.run.checkAndApplyLeaf(disjoint.piece(largest.length - 1, problem.totalCost), "clique search");
  }
}
