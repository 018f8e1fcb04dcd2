import { encode, PROTOCOL, type Report, Task } from "../../proto/index.js";
import type { Bus, Role } from "../../runtime/bus.js";
import { FairShare } from "./fair-share.js";
import type { Job, Room, Source } from "./job.js";

/** A job whose reports are refused this often will not be done by the nodes that are there. */
const MOST_REJECTIONS = 20;
const PATIENCE_IN_SLICES = 4;

export interface WorkerStats {
  readonly id: string;
  readonly role: Role;
  tasks: number;
  seconds: number;
}

export interface DispatchSettings {
  readonly session: string;
  /** The least time, in seconds, after which an unanswered task is reissued on a lossy bus. */
  readonly patience: number;
  poolBatches(): number;
  /** A job has become due again. */
  wake(): void;
}

interface Ticket {
  readonly job: Job;
  readonly source: Source;
  /** Every task that was sent for the job and may still be answered. */
  readonly tasks: number[];
  readonly startedAt: number;
  rejections: number;
  /** The workers that have been credited with it. */
  readonly credited: Set<string>;
  timer?: NodeJS.Timeout;
}

/** What has crossed the bus in one life of a coordinator. */
export interface Traffic {
  bytesSent: number;
  bytesReceived: number;
  reissued: number;
  dropped: number;
}

/** Turns jobs into tasks on the bus, reissues the late ones and cancels the outdated. */
export class Dispatcher {
  readonly workers = new Map<string, WorkerStats>();
  readonly traffic: Traffic = { bytesSent: 0, bytesReceived: 0, reissued: 0, dropped: 0 };
  private readonly share = new FairShare<Source>();
  private readonly tickets = new Set<Ticket>();
  private readonly due = new Set<Ticket>();
  private readonly byTask = new Map<number, Ticket>();
  /** Some steps cannot be split, so a source's tasks may rightly take as long as its slowest did. */
  private readonly slowest = new WeakMap<Source, number>();
  private lastId = 0;

  constructor(
    private readonly bus: Bus,
    private readonly settings: DispatchSettings,
  ) {}

  /** The jobs of the role that are waiting for their report. */
  outstanding(role: Role): number {
    return [...this.tickets].filter(({ job }) => job.role === role).length;
  }

  /** Cancels the jobs that these sources no longer want, and fills the free workers with theirs. */
  dispatch(sources: readonly Source[]): void {
    const room: Room = (role, worker) => this.bus.hasRoom(role, worker);
    this.cancelOutdated(sources);
    // Asking a source can outdate its jobs. No report may ever come for those, so their room is filled now.
    do {
      for (const ticket of this.due) if (room(ticket.job.role, ticket.job.worker)) this.send(ticket);
      for (let started = true; started; ) {
        started = this.share.inTurn(sources).some((source) => this.start(source, source.next(room), sources));
      }
    } while (this.cancelOutdated(sources));
  }

  /** A worker whose streamed reports end the run has done work, although its task is never finished. */
  hear(report: Report): void {
    this.credit(report, 0);
  }

  /** Hands a task's last report to its job. A late or repeated one changes nothing. */
  settle(report: Report): void {
    const ticket = this.byTask.get(report.task);
    if (!ticket) return;
    const { job, source } = ticket;
    if (report.outcome === "failure") throw new Error(report.failure ?? "");
    if (job.wanted()) job.accept(report);
    // The patience for later tasks grows with this, so a node's word counts only as far as our own clock agrees.
    const elapsed = (performance.now() - ticket.startedAt) / 1000;
    const seconds = Math.min(elapsed, report.seconds >= 0 ? report.seconds : job.seconds);
    this.share.charge(source, seconds - job.seconds);
    this.slowest.set(source, Math.max(seconds, this.slowest.get(source) ?? 0));
    this.credit(report, seconds);
    this.retire(ticket, report.task);
  }

  /** The task's last report was refused, so its job is done again. */
  reject(task: number, reason: string): void {
    const ticket = this.byTask.get(task);
    if (!ticket) return;
    if (++ticket.rejections >= MOST_REJECTIONS) {
      throw new Error(`A ${ticket.job.role} task got ${MOST_REJECTIONS} false reports. In the last, ${reason}.`);
    }
    this.bus.finish(task);
    this.byTask.delete(task);
    ticket.tasks.splice(ticket.tasks.indexOf(task), 1);
    this.due.add(ticket);
  }

  /** Returns whether there were any. */
  private cancelOutdated(sources: readonly Source[]): boolean {
    const before = this.tickets.size;
    for (const ticket of this.tickets) {
      if (!sources.includes(ticket.source) || !ticket.job.wanted()) this.retire(ticket);
    }
    return this.tickets.size < before;
  }

  private start(source: Source, job: Job | undefined, rivals: readonly Source[]): boolean {
    if (!job) return false;
    const ticket: Ticket = { job, source, tasks: [], startedAt: performance.now(), rejections: 0, credited: new Set() };
    this.tickets.add(ticket);
    this.share.serve(source, job.seconds, rivals);
    this.send(ticket);
    return true;
  }

  private send(ticket: Ticket): void {
    const { job } = ticket;
    const { session, patience } = this.settings;
    const id = ++this.lastId;
    const header = { protocol: PROTOCOL, session, id, seconds: job.seconds, poolBatches: this.settings.poolBatches() };
    const task = encode(Task, new Task({ ...header, ...job.work }));
    if (this.due.delete(ticket)) this.traffic.reissued++;
    this.traffic.bytesSent += task.length;
    this.byTask.set(id, ticket);
    ticket.tasks.push(id);
    this.bus.submit(job.role, id, task, job.worker);
    if (!this.bus.lossy) return;
    const expected = Math.max(job.seconds, this.slowest.get(ticket.source) ?? 0);
    const wait = Math.max(patience, PATIENCE_IN_SLICES * expected) * 2 ** (ticket.tasks.length - 1);
    clearTimeout(ticket.timer);
    ticket.timer = setTimeout(() => this.expire(ticket), Math.min(1000 * wait, 2 ** 31 - 1));
  }

  private expire(ticket: Ticket): void {
    for (const task of ticket.tasks) this.bus.overdue(task);
    this.due.add(ticket);
    this.settings.wake();
  }

  private retire(ticket: Ticket, answered?: number): void {
    clearTimeout(ticket.timer);
    this.tickets.delete(ticket);
    this.due.delete(ticket);
    for (const task of ticket.tasks) {
      this.byTask.delete(task);
      if (task === answered) this.bus.finish(task);
      else this.bus.cancel(task);
    }
  }

  private credit({ task, worker: id }: Report, seconds: number): void {
    const ticket = this.byTask.get(task);
    if (!ticket) return;
    const { role } = ticket.job;
    const key = `${role} ${id}`;
    const stats = this.workers.get(key) ?? { id, role, tasks: 0, seconds: 0 };
    if (!ticket.credited.has(id)) stats.tasks++;
    ticket.credited.add(id);
    stats.seconds += seconds;
    this.workers.set(key, stats);
  }
}
