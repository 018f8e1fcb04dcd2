import { OutOfMemory } from "../../core/errors.js";
import type { Parameters } from "../../core/parameters.js";
import { printable } from "../../core/wording.js";
import { encode, PROTOCOL, type Report, Task, toWords } from "../../proto/index.js";
import { OPERATIONS, type Role } from "../../proto/operations.js";
import { required } from "../../proto/validate.js";
import type { Bus } from "../../runtime/bus.js";
import type { Clock } from "../../runtime/clock.js";
import type { Account } from "./account.js";
import type { Job } from "./step.js";

/** A job whose reports are refused this often will not be done by the nodes that are there. */
const MOST_REJECTIONS = 20;

export interface WorkerStats {
  readonly id: string;
  readonly role: Role;
  tasks: number;
  seconds: number;
}

/** The coordinator, as the sender of tasks. */
export interface Sender {
  readonly session: string;
  readonly poolBatches: number;
  readonly poolLeaves: number;
  /** A job has become due again. */
  changed(): void;
}

interface Ticket {
  readonly job: Job;
  readonly role: Role;
  readonly seconds: number;
  readonly account: Account;
  /** Every task that was sent for the job and may still be answered. */
  readonly tasks: number[];
  readonly startedAt: number;
  rejections: number;
  /** The workers that have been credited with it. */
  readonly credited: Set<string>;
  /** The job whose sequel this is. */
  readonly origin?: Ticket;
  stopWaiting?(): void;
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
  private readonly tickets = new Set<Ticket>();
  private readonly due = new Set<Ticket>();
  private readonly byTask = new Map<number, Ticket>();
  private lastId = 0;

  constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly parameters: Parameters["schedule"],
    private readonly sender: Sender,
  ) {}

  /** The jobs of the role that are waiting for their report. */
  outstanding(role: Role): number {
    return [...this.tickets].filter((ticket) => ticket.role === role).length;
  }

  /** The bus must have room for it. */
  start(job: Job, seconds: number, account: Account): void {
    this.send(this.open(job, seconds, account));
  }

  /** Cancels the jobs of all other steps, and those that are no longer wanted. */
  cancelAllBut(accounts: readonly Account[]): void {
    for (const ticket of this.tickets) {
      if (accounts.includes(ticket.account) && (ticket.job.wanted?.() ?? true)) continue;
      ticket.job.recall?.();
      this.retire(ticket, Math.min(ticket.seconds, this.clock.now - ticket.startedAt));
    }
  }

  /** Sends, as far as there is room, the sequels and the jobs that are late or were answered falsely. */
  reissue(): void {
    for (const ticket of this.due) if (this.bus.hasRoom(ticket.role, ticket.job.worker)) this.send(ticket);
  }

  /** A worker whose streamed reports end the run has done work, although its task is never finished. */
  hear(report: Report): void {
    this.credit(report, 0);
  }

  /** Hands a task's last report to its job. A late or repeated one changes nothing. */
  settle(report: Report): void {
    const ticket = this.byTask.get(report.task);
    if (!ticket) return;
    const { job, account } = ticket;
    if (report.outcome === "failure") throw new Error(report.failure ?? "");
    if (report.outcome === "outOfMemory") throw new OutOfMemory(printable(report.outOfMemory ?? ""));
    if (job.wanted?.() ?? true) {
      const answer = required(report[OPERATIONS[job.operation].answer], `answer to ${job.operation}`);
      const worker = this.bus.reaches?.(report.worker) ? report.worker : undefined;
      job.accept(answer, {
        cuts: toWords(report.cuts),
        worker,
        gained: (gain) => account.noteGain(gain),
        followWith: (sequel) => this.due.add(this.open(sequel, 0, account, ticket)),
      });
    } else job.recall?.();
    // The patience for later tasks grows with this, so a node's word counts only as far as our own clock agrees.
    const seconds = Math.min(this.clock.now - ticket.startedAt, report.seconds >= 0 ? report.seconds : ticket.seconds);
    this.credit(report, seconds);
    this.retire(ticket, seconds, report.task);
  }

  /** The task's last report was refused, so its job is done again. */
  reject(task: number, reason: string): void {
    const ticket = this.byTask.get(task);
    if (!ticket) return;
    const { job, role, seconds, account, rejections } = ticket.origin ?? ticket;
    if (rejections + 1 >= MOST_REJECTIONS) {
      throw new Error(`A ${role} task got ${MOST_REJECTIONS} false reports. In the last, ${reason}.`);
    }
    if (ticket.origin) this.retire(ticket, 0, task);
    else {
      this.bus.finish(task);
      this.byTask.delete(task);
      ticket.tasks.splice(ticket.tasks.indexOf(task), 1);
    }
    const again = ticket.origin ? this.open(job, seconds, account) : ticket;
    again.rejections = rejections + 1;
    this.due.add(again);
  }

  private open(job: Job, seconds: number, account: Account, origin?: Ticket): Ticket {
    const { role } = OPERATIONS[job.operation];
    const startedAt = this.clock.now;
    const ticket: Ticket = {
      job,
      role,
      seconds,
      account,
      origin,
      tasks: [],
      startedAt,
      rejections: 0,
      credited: new Set(),
    };
    this.tickets.add(ticket);
    account.open(seconds);
    return ticket;
  }

  private send(ticket: Ticket): void {
    const { job, seconds } = ticket;
    const { session, poolBatches, poolLeaves } = this.sender;
    const id = ++this.lastId;
    const header = { protocol: PROTOCOL, session, id, seconds, poolBatches, poolLeaves };
    const task = encode(Task, new Task({ ...header, [job.operation]: job.request }));
    this.due.delete(ticket);
    if (ticket.tasks.length + ticket.rejections > 0) this.traffic.reissued++;
    this.traffic.bytesSent += task.length;
    this.byTask.set(id, ticket);
    ticket.tasks.push(id);
    this.bus.submit(ticket.role, id, task, job.worker);
    if (!this.bus.lossy) return;
    // Some work cannot be split, so a step's tasks may rightly take as long as its slowest did.
    const expected = Math.max(seconds, ticket.account.slowest);
    const patience = Math.max(this.parameters.leastPatience, this.parameters.patienceInSlices * expected);
    ticket.stopWaiting?.();
    ticket.stopWaiting = this.clock.after(patience * 2 ** (ticket.tasks.length - 1), () => this.expire(ticket));
  }

  private expire(ticket: Ticket): void {
    for (const task of ticket.tasks) this.bus.overdue(task);
    this.due.add(ticket);
    this.sender.changed();
  }

  private retire(ticket: Ticket, seconds: number, answered?: number): void {
    ticket.stopWaiting?.();
    ticket.account.close(ticket.seconds, seconds);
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
    const { role } = ticket;
    const key = `${role} ${id}`;
    const stats = this.workers.get(key) ?? { id, role, tasks: 0, seconds: 0 };
    if (!ticket.credited.has(id)) stats.tasks++;
    ticket.credited.add(id);
    stats.seconds += seconds;
    this.workers.set(key, stats);
  }
}
