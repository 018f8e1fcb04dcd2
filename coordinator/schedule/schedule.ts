import type { Parameters } from "../../core/parameters.js";
import type { Role } from "../../proto/operations.js";
import type { Bus, Capacity } from "../../runtime/bus.js";
import type { Clock } from "../../runtime/clock.js";
import { Account } from "./account.js";
import { Dispatcher, type Sender } from "./dispatcher.js";
import type { Entry, Standings, Step } from "./step.js";

/**
 * The one owner of time. It decides how long a task works, and gives each free worker to the step that has had the
 * least time for its weight (stride scheduling).
 */
export class Schedule implements Standings {
  readonly dispatcher: Dispatcher;
  private readonly accounts = new WeakMap<Step, Account>();
  private readonly startedAt: number;

  constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly parameters: Parameters["schedule"],
    sender: Sender,
  ) {
    this.dispatcher = new Dispatcher(bus, clock, parameters, sender);
    this.startedAt = clock.now;
  }

  isGaining(step: Step): boolean {
    return this.accounts.get(step)?.isGaining ?? true;
  }

  capacity(role: Role): Capacity {
    return this.bus.capacity(role);
  }

  /** Cancels the jobs that the plan no longer wants, and fills the free workers with those that it does. */
  staff(plan: readonly Entry[]): void {
    const accounts = plan.map((entry) => this.accountOf(entry));
    this.dispatcher.cancelAllBut(accounts);
    this.dispatcher.reissue();
    const working = accounts.filter(({ entry }) => entry.when?.(this) ?? true);
    for (let started = true; started; ) {
      started = working.toSorted((a, b) => a.used - b.used).some((account) => this.startJob(account, accounts));
    }
  }

  private accountOf(entry: Entry): Account {
    const account = this.accounts.get(entry.step) ?? new Account(entry, this.parameters.memory);
    this.accounts.set(entry.step, account);
    return account;
  }

  private startJob(account: Account, rivals: readonly Account[]): boolean {
    const { sliceOfAge, shortestSlice, longestSlice, credit } = this.parameters;
    const slice = Math.min(longestSlice, Math.max(shortestSlice, sliceOfAge * (this.clock.now - this.startedAt)));
    const job = account.entry.step.next({
      running: account.running,
      slice,
      hasRoom: (role, worker) => this.bus.hasRoom(role, worker),
      capacity: (role) => this.bus.capacity(role),
    });
    if (!job) return false;
    // Those whose turn came first have passed it up, and may not save up for ever.
    for (const rival of rivals) rival.used = Math.max(rival.used, account.used - credit / account.weight);
    this.dispatcher.start(job, job.seconds ?? slice, account);
    return true;
  }
}
