import { unionOf } from "../../../core/graph/vertex-lists.js";
import { JoinZones, RepairZone, type ZoneRepaired, type ZonesJoined } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { checkVariables, rejectUnless, required } from "../../../proto/validate.js";
import type { Run } from "../../run.js";
import type { Job, Turn } from "../../schedule/step.js";
import { applyProtectedClique } from "../../steps/protected-clique.js";
import type { Zone } from "../../zones/zone.js";

/** The separators' answers to one policy of the master's. */
interface Round {
  readonly policy: number[];
  readonly waiting: Zone[];
  out: number;
  readonly added: number[][];
}

/**
 * Settles one level of zones that many cliques tie together. The master works on the cliques of all of them at once,
 * which gives a bound and a policy. The separators then add to that policy what each zone still needs, and bring the
 * cliques that it left for the next round.
 */
export class JointRounds {
  finished = false;
  private round: Round | undefined;
  private isAsking = false;
  private rounds = 0;
  private best: { readonly policy: readonly number[]; readonly cost: number };

  /** Every zone must have a policy for the level. */
  constructor(
    private readonly run: Run,
    readonly level: number,
  ) {
    const policy = run.zones.policyFor(level);
    this.best = { policy, cost: run.problem.costOf(policy) };
  }

  /** Its jobs are done with once `isWanted` says no. */
  next(turn: Turn, isWanted: () => boolean): Job | undefined {
    const { round, level, run } = this;
    if (round)
      return round.waiting.length > 0 && turn.hasRoom("separator") ? this.repair(round, turn, isWanted) : undefined;
    if (this.finished || this.isAsking || !turn.hasRoom("master")) return undefined;
    this.isAsking = true;
    if (this.rounds === 0) for (const zone of run.zones.all) run.pool.add(zone.startFor(level).cliques);
    const request = new JoinZones({ level, policy: [...this.best.policy] });
    return { operation: "joinZones", request, wanted: isWanted, accept: (joined: ZonesJoined) => this.begin(joined) };
  }

  private begin({ policy, proof }: ZonesJoined): void {
    const { run } = this;
    this.checkPolicy(policy);
    run.checkAndApplyLeaf(fromPiece(required(proof, "proof")), "root LP");
    this.round = { policy, waiting: [...run.zones.all], out: 0, added: [] };
    this.isAsking = false;
  }

  /** A free worker takes a zone of its own if one is waiting, and otherwise the lightest of someone else's. */
  private repair(round: Round, turn: Turn, wanted: () => boolean): Job<"repairZone"> {
    const { run, level } = this;
    const own = round.waiting.findIndex(({ owner }) => turn.hasRoom("separator", owner));
    const [zone] = round.waiting.splice(own, 1);
    round.out++;
    return {
      operation: "repairZone",
      request: new RepairZone({ zone: zone.id, level, policy: round.policy }),
      seconds: run.parameters.zones.secondsAnEdge * zone.weight,
      worker: own < 0 ? undefined : zone.owner,
      wanted,
      accept: ({ added }: ZoneRepaired, { cuts, worker }) => {
        this.checkPolicy(added?.policy ?? []);
        zone.owner = worker;
        if (added) round.added.push(added.policy);
        else {
          applyProtectedClique(run, cuts);
          round.waiting.push(zone);
        }
        if (--round.out + round.waiting.length === 0) this.end(round);
      },
    };
  }

  private checkPolicy(policy: readonly number[]): void {
    const { problem } = this.run;
    checkVariables(policy, problem);
    rejectUnless(problem.costOf(policy) < Infinity, "the policy removes a protected vertex");
  }

  private end({ policy: given, added }: Round): void {
    const { run, level } = this;
    const policy = unionOf([given, ...added]);
    const cost = run.problem.costOf(policy);
    run.log.debug({ level, cost, added: policy.length - given.length }, "joint round");
    this.round = undefined;
    this.finished = policy.length === given.length || ++this.rounds >= run.parameters.zones.jointRounds;
    if (cost < this.best.cost) this.best = { policy, cost };
    run.bounds.reach({ level, cost, policy }, "heuristic");
  }
}
