import type { CliqueList } from "../../core/graph/cliques.js";
import type { Answer, Operation, Request, Role } from "../../proto/operations.js";
import type { Capacity } from "../../runtime/bus.js";

/** Work that is sent, as often as it takes, until a report on it is accepted or it is no longer wanted. */
export interface Job<O extends Operation = Operation> {
  readonly operation: O;
  readonly request: Request<O>;
  /** How long it should work, if not for the schedule's slice. */
  readonly seconds?: number;
  /** The only worker that may do it. The bus must reach that one. */
  readonly worker?: string;
  /** Left out, the job is wanted for as long as its step is in the plan. */
  wanted?(): boolean;
  /** Takes the last report, once. If this throws a `RejectedMessage` or a `ProofError`, it must change nothing. */
  accept(answer: Answer<O>, receipt: Receipt): void;
  /** Called in place of `accept` if the job is cancelled. */
  recall?(): void;
}

export interface Receipt {
  /** The cliques that came with the answer. They are in the pool already. */
  readonly cuts: CliqueList;
  /** Who did the job, if the bus can send that worker another. */
  readonly worker?: string;
  /** Has a second job done before any new one, as to check the answer. If its report is refused, this job is done again. */
  followWith(sequel: Job): void;
  /** Tells the schedule how the step is faring, from 0 for no gain to 1 for all that could be hoped. */
  gained(gain: number): void;
}

/** What a step is told when it is asked for a job. */
export interface Turn {
  /** How many of its own jobs are under way. */
  readonly running: number;
  /** The seconds that a job gets unless it asks for others. */
  readonly slice: number;
  hasRoom(role: Role, worker?: string): boolean;
  capacity(role: Role): Capacity;
}

/** One kind of work in a method. Steps know neither each other nor the time: they share the run, the candidates and a method's hints. */
export interface Step {
  /** Catches up with what the run has learnt, and may add to that. It is called before any step is asked for a job. */
  update?(): void;
  /** A job for a role that has room, if there is one to do. It moves no bound and offers no candidate. */
  next(turn: Turn): Job | undefined;
  /** The plan is being cut short, so the step raises the bounds that it has checked and not yet raised. */
  windUp?(): void;
}

/** What the schedule has seen, for a method to decide which steps may work. */
export interface Standings {
  /** False while the last gain that the step reported is 0. */
  isGaining(step: Step): boolean;
  capacity(role: Role): Capacity;
}

/** A line of a method's plan. */
export interface Entry {
  readonly step: Step;
  /** Steps share the workers equally. With this, the weight of one that has stopped gaining falls from 1 as far as that. */
  readonly leastShare?: number;
  /** Whether the step gets new jobs now. Those under way go on for as long as they are wanted. */
  when?(standings: Standings): boolean;
}
