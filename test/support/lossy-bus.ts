// A bus within one thread, on which messages are lost, repeated, late and out of order as a seed decides.

import { decode, Report, Task } from "../../proto/index.js";
import { type Bus, type Capacity, type Link, LinkLost, type Role, type RunHost } from "../../runtime/bus.js";
import { Executor } from "../../runtime/executor.js";
import { randomSource, shuffled } from "./graphs.js";

/** The chance of each mishap, for each message. Late messages are overtaken by others. */
export interface Weather {
  readonly drop?: number;
  readonly repeat?: number;
  /** The message takes longer than the coordinator waits, or nearly so. */
  readonly delay?: number;
  /** The task is told to stop at some point, as when its node is drained. */
  readonly stop?: number;
}

export interface SentTask {
  readonly role: Role;
  readonly task: Task;
  overdue: boolean;
  end?: "finished" | "cancelled";
}

interface Worker {
  readonly role: Role;
  readonly executor: Executor;
  busy: boolean;
}

interface Queued {
  readonly sent: SentTask;
  readonly bytes: Uint8Array;
}

const MILLISECONDS = { usual: 5, late: 300, query: 100, heuristic: 200 };
/** A heuristic that cannot improve would use all of its time. */
const HEURISTIC_POLLS = 12;

/** Works as the NATS bus does: idle workers pull from a queue, and a task cancelled there is never heard of again. */
export class LossyBus implements Bus {
  readonly lossy = true;
  /** Every task that was submitted, by its id. */
  readonly sent = new Map<number, SentTask>();
  readonly mishaps = { drop: 0, repeat: 0, delay: 0, stop: 0 };
  /** Gives what travels in place of a report, or nothing to let it pass. */
  intercept: (report: Report, task: Task) => Uint8Array[] | undefined = () => undefined;
  private readonly random: () => number;
  private readonly executors: Executor[] = [];
  private workers: Worker[] = [];
  private queue: Queued[] = [];
  private host: RunHost | undefined;

  constructor(
    seed: number,
    private readonly weather: Weather = {},
  ) {
    this.random = randomSource(seed);
  }

  /** Adds or removes workers. One that is removed takes its task with it. */
  staff(role: Role, count: number): void {
    const own = this.workers.filter((worker) => worker.role === role).slice(0, count);
    while (own.length < count) {
      const executor = new Executor(`${role}-${this.executors.length}`);
      this.executors.push(executor);
      own.push({ role, executor, busy: false });
    }
    this.workers = [...this.workers.filter((worker) => worker.role !== role), ...own];
    this.host?.changed();
    this.pull();
  }

  async open(host: RunHost): Promise<void> {
    this.host = host;
  }

  capacity(role: Role): Capacity {
    const workers = this.workers.filter((worker) => worker.role === role).length;
    return { workers, dedicated: workers };
  }

  hasRoom(role: Role): boolean {
    const out = [...this.sent.values()].filter((sent) => sent.role === role && !sent.end && !sent.overdue);
    return out.length < Math.max(this.capacity(role).workers, role === "separator" ? 1 : 0);
  }

  submit(role: Role, id: number, bytes: Uint8Array): void {
    if (!this.hasRoom(role)) throw new Error(`There is no room for a ${role} task.`);
    const sent: SentTask = { role, task: decode(Task, bytes), overdue: false };
    this.sent.set(id, sent);
    this.carry(() => {
      this.queue.push({ sent, bytes });
      this.pull();
    });
  }

  overdue(id: number): void {
    this.entry(id).overdue = true;
  }

  finish(id: number): void {
    this.entry(id).end = "finished";
  }

  cancel(id: number): void {
    this.entry(id).end = "cancelled";
  }

  async close(): Promise<void> {
    for (const executor of this.executors) executor.forget(this.host?.session ?? "");
    this.host = undefined;
    this.workers = [];
  }

  private entry(id: number): SentTask {
    const sent = this.sent.get(id);
    if (!sent || sent.end) throw new Error(`Task ${id} is not outstanding.`);
    return sent;
  }

  private happens(mishap: keyof Weather): boolean {
    const happened = this.random() < (this.weather[mishap] ?? 0);
    if (happened) this.mishaps[mishap]++;
    return happened;
  }

  private carry(arrive: () => void): void {
    if (this.happens("drop")) return;
    do setTimeout(arrive, this.random() * MILLISECONDS[this.happens("delay") ? "late" : "usual"]);
    while (this.happens("repeat"));
  }

  private pull(): void {
    // A cancellation is a message too.
    this.queue = this.queue.filter(({ sent }) => sent.end !== "cancelled" || this.happens("drop"));
    for (const worker of shuffled(this.workers, this.random)) {
      const at = worker.busy ? -1 : this.queue.findIndex(({ sent }) => sent.role === worker.role);
      if (at >= 0 && this.host) void this.perform(worker, this.queue.splice(at, 1)[0], this.host);
    }
  }

  private async perform(worker: Worker, { sent, bytes }: Queued, host: RunHost): Promise<void> {
    let pollsLeft = this.happens("stop") ? Math.floor(8 * this.random()) : Infinity;
    if (worker.role === "heuristic") pollsLeft = Math.min(pollsLeft, HEURISTIC_POLLS);
    worker.busy = true;
    try {
      await worker.executor.execute(bytes, this.linkFor(worker, sent.task, host), () => pollsLeft-- <= 0);
    } catch (error) {
      if (!(error instanceof LinkLost)) host.fail(error as Error);
    }
    const rest = () => {
      worker.busy = false;
      this.pull();
    };
    // Heuristics always have more to do, and would fill each wait for a lost message with hundreds of tasks.
    if (worker.role === "heuristic") setTimeout(rest, MILLISECONDS.heuristic);
    else rest();
  }

  private linkFor(worker: Worker, task: Task, host: RunHost): Link {
    return {
      report: (report) => {
        if (!this.workers.includes(worker)) return;
        for (const bytes of this.intercept(decode(Report, report), task) ?? [report]) {
          this.carry(() => host.receive(bytes));
        }
      },
      ask: (query) =>
        new Promise((resolve, reject) => {
          const timer = setTimeout(() => reject(new LinkLost("no reply")), MILLISECONDS.query);
          this.carry(() => {
            const reply = host.answer(query);
            this.carry(() => {
              clearTimeout(timer);
              resolve(reply);
            });
          });
        }),
      graph: async () => host.graph,
    };
  }
}
