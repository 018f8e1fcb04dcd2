import type { CliqueList } from "../../../core/graph/cliques.js";
import { SolveZone, toBytes, type ZoneSolved } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import { applyProtectedClique } from "../../steps/protected-clique.js";
import type { Zone } from "../../zones/zone.js";
import type { Hints } from "./hints.js";
import { JointRounds } from "./joint-rounds.js";
import { decidingLevel } from "./zone-forecast.js";

/** The zone with the widest gap for its size. After a near miss, a few such zones are enough. */
function mostPromising(zones: readonly Zone[], level: number): Zone | undefined {
  const promise = (zone: Zone): number => ((zone.policyFor(level)?.cost ?? 0) - zone.leastCost(level)) / zone.weight;
  return zones.toSorted((a, b) => promise(b) - promise(a)).at(0);
}

/**
 * Has the separators solve a large graph zone by zone, at the level whose cost seems nearest to the budget. The bounds
 * there, and the rougher ones that come with them for the levels on either side, settle the goal as a rule. If a gap is
 * left, the next pass works harder.
 */
export class ZoneSearch implements Step {
  private level: number | undefined;
  /** Those that follow the last pass at that level. */
  private joint: JointRounds | undefined;
  private readonly out = new Set<Zone>();
  /** How many passes had been made at each level when its results were last added up. */
  private readonly concluded = new Map<number, number>();
  /** What the zones' policies for each level paid twice for, when they were last joined. */
  private readonly overlaps = new Map<number, number>();

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly hints: Hints,
  ) {}

  /** The work on the whole graph is more likely to close the gap than another pass. */
  get finished(): boolean {
    const { level, run, goal, joint } = this;
    if (level === undefined) return false;
    if (run.zones.isSmallCore(goal.weakest.level)) return true;
    const passes = this.passesAt(level);
    const isExhausted = !joint && passes >= (passes > 0 && this.areTied(level) ? 1 : run.parameters.zones.passes);
    return isExhausted && run.zones.fitsKernel(goal.weakest.level);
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
      if (isPassOver && this.areTied(level)) this.joint = new JointRounds(run, level);
    }
    const isOpen = (each: number): boolean => goal.fixedLevel || (each >= goal.lower && each < goal.upper);
    if (isSolved(goal)) this.level = undefined;
    else if (this.joint && !this.joint.finished && isOpen(this.joint.level)) return;
    else this.level = goal.fixedLevel ? goal.weakest.level : this.nextLevel();
    this.joint = undefined;
  }

  windUp(): void {
    if (this.level !== undefined) this.conclude(this.level, true);
  }

  next(turn: Turn): Job | undefined {
    const { level, joint } = this;
    if (level === undefined || this.finished) return undefined;
    if (joint) return joint.next(turn, () => this.joint === joint);
    return turn.hasRoom("separator") ? this.nextZone(level) : undefined;
  }

  private nextZone(level: number): Job<"solveZone"> | undefined {
    const { out, run, goal } = this;
    const passes = this.passesAt(level);
    const due = run.zones.all.filter((each) => !out.has(each) && this.triesOf(each, level) === passes);
    // What a zone has given for a level nearby may turn out to be enough.
    const zone =
      passes > 0 ? mostPromising(due, level) : (due.find(({ levelsTried }) => levelsTried === 0) ?? due.at(0));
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
      accept: (solved, { cuts, worker }) => {
        this.accept(zone, level, solved, cuts);
        zone.owner = worker;
      },
    };
  }

  /** Where the zones must do it all, a level that resists makes way now and then for the open ones around it. */
  private nextLevel(): number {
    const { run, goal } = this;
    const deciding = decidingLevel(run, goal);
    const { passes } = run.parameters.zones;
    if (this.passesAt(deciding) < passes || run.zones.fitsKernel(goal.lower)) return deciding;
    const delay = (level: number): number => this.passesAt(level) + Math.abs(level - deciding);
    let best = deciding;
    for (let level = goal.upper - 1; level >= goal.lower; level--) if (delay(level) < delay(best)) best = level;
    return best;
  }

  /** Zones that share many cliques leave a wide gap. A narrow one is also worth a try once more effort has not closed it. */
  private areTied(level: number): boolean {
    const { zones, parameters } = this.run;
    const isLast = !zones.fitsKernel(this.goal.weakest.level) && this.passesAt(level) > 1;
    return isLast || zones.mostCost(level) > (1 + parameters.zones.tiedGap) * zones.leastCost(level);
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
    else applyProtectedClique(run, cuts);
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
      const likely = most - (this.overlaps.get(each) ?? 0);
      const isWanted = evenIfDear ? most < Infinity : goal.valueOf({ level: each, cost: likely }) < goal.upper;
      if (!isWanted) continue;
      const policy = zones.policyFor(each);
      const cost = problem.costOf(policy);
      this.overlaps.set(each, most - cost);
      bounds.reach({ level: each, cost, policy }, "heuristic");
    }
  }
}
