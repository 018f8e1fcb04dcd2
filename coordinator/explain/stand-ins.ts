import type { CliqueList } from "../../core/graph/cliques.js";
import { Trim, type Trimmed } from "../../proto/index.js";
import { rejectUnless } from "../../proto/validate.js";
import type { Incumbent } from "../bounds.js";
import type { Plan } from "../plan.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";

interface Member {
  /** Those that lie in every clique seen so far that only this member breaks. Undefined before the first such clique. */
  suspects?: Set<number>;
  readonly standIns: number[];
  isBusy: boolean;
}

/**
 * Finds, for each member of a policy, the variables that can take its place. One must break every clique that only the
 * member breaks, so the pool leaves few suspects, and an exact search settles each of those.
 */
export class StandIns implements Plan, Step {
  readonly entries: Plan["entries"] = [{ step: this }];
  private readonly members: Map<number, Member>;
  private readonly open: Set<number>;

  /** The incumbent must have no needless variable. */
  constructor(
    private readonly run: Run,
    private readonly incumbent: Incumbent,
    private readonly budget: number,
  ) {
    this.members = new Map(incumbent.policy.map((v) => [v, { standIns: [], isBusy: false }]));
    this.open = new Set(incumbent.policy);
    for (const cuts of run.pool.kept) this.hear(cuts);
  }

  get done(): boolean {
    return this.open.size === 0;
  }

  /** Those found so far. */
  of(v: number): readonly number[] {
    return this.members.get(v)?.standIns ?? [];
  }

  isComplete(v: number): boolean {
    return !this.open.has(v);
  }

  next(turn: Turn): Job<"trim"> | undefined {
    if (!turn.hasRoom("separator")) return undefined;
    for (const v of this.open) {
      const member = this.members.get(v) as Member;
      if (member.isBusy) continue;
      const [suspect] = member.suspects ?? [];
      const { level, policy } = this.incumbent;
      member.isBusy = true;
      return {
        operation: "trim",
        request: new Trim({ level, policy: policy.concat(suspect ?? []), doubtful: [v] }),
        accept: (trimmed, { cuts }) => this.accept(v, member, suspect, trimmed, cuts),
      };
    }
    return undefined;
  }

  private accept(v: number, member: Member, suspect: number | undefined, trimmed: Trimmed, cuts: CliqueList): void {
    rejectUnless(this.run.pieces.cliques.firstFault(cuts) < 0, "a cut is not a clique");
    this.hear(cuts);
    if (trimmed.examined > 0 && suspect !== undefined && trimmed.needless.includes(v)) {
      if (member.suspects?.delete(suspect)) member.standIns.push(suspect);
    } else if (trimmed.examined > 0) {
      const isShown = suspect === undefined ? member.suspects !== undefined : !member.suspects?.has(suspect);
      rejectUnless(isShown, "no clique shows that the vertex is needed");
    }
    member.isBusy = false;
    if (member.suspects?.size === 0) this.open.delete(v);
  }

  private hear(cliques: CliqueList): void {
    const { members, incumbent } = this;
    const { problem } = this.run;
    const { bounds, variables, coefficients, demands } = problem.rowsOf(cliques, incumbent.level);
    for (let row = 0; row < demands.length; row++) {
      if (demands[row] <= 0) continue;
      const own = variables.subarray(bounds[row], bounds[row + 1]);
      const weightAt = (place: number): number => coefficients?.[bounds[row] + place] ?? 1;
      const slack = own.reduce((sum, v, place) => (members.has(v) ? sum + weightAt(place) : sum), -demands[row]);
      for (const [place, v] of own.entries()) {
        const member = slack < weightAt(place) && this.open.has(v) ? members.get(v) : undefined;
        if (!member) continue;
        const spare = this.budget - incumbent.cost + problem.costs[v];
        const fits = (u: number, at: number): boolean =>
          !members.has(u) && problem.costs[u] <= spare && weightAt(at) >= weightAt(place) - slack;
        member.suspects = new Set(own.filter((u, at) => fits(u, at) && (member.suspects?.has(u) ?? true)));
        if (member.suspects.size === 0 && !member.isBusy) this.open.delete(v);
      }
    }
  }
}
