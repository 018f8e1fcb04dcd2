// The simulated bus with the real roles on this thread, in weather that a seed decides, and with every task on record.

import { HANDLERS } from "../../app/handlers.js";
import { decode, Report, Task } from "../../proto/index.js";
import type { Role, RunHost } from "../../runtime/bus.js";
import { Executor } from "../../runtime/executor.js";
import { type Network, SimulatedBus, type SimulatedWorker } from "../../runtime/simulated/simulated-bus.js";
import type { VirtualClock } from "../../runtime/simulated/virtual-clock.js";
import { randomSource } from "./graphs.js";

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
  readonly worker?: string;
  overdue: boolean;
  end?: "finished" | "cancelled";
}

const LATENCY = { usual: 0.005, late: 0.3 };
/** What each look at the meter takes. It is long, so that tasks on small graphs run out of time too. */
const TICK = { usual: 0.001, heuristic: 0.02 };

class Sky implements Network {
  readonly mishaps = { drop: 0, repeat: 0, delay: 0, stop: 0 };

  constructor(
    readonly random: () => number,
    private readonly weather: Weather,
    readonly lossy: boolean,
  ) {}

  happens(mishap: keyof Weather): boolean {
    const happened = this.random() < (this.weather[mishap] ?? 0);
    if (happened) this.mishaps[mishap]++;
    return happened;
  }

  carry(): number[] {
    const copies: number[] = [];
    if (this.happens("drop")) return copies;
    do copies.push(this.random() * LATENCY[this.happens("delay") ? "late" : "usual"]);
    while (this.happens("repeat"));
    return copies;
  }
}

export class WatchedBus extends SimulatedBus {
  /** Every task that was submitted, by its id. */
  readonly sent = new Map<number, SentTask>();
  readonly mishaps: Sky["mishaps"];
  /** Gives what arrives in place of a report, or nothing to let it pass. */
  intercept: (report: Report, task: Task) => Uint8Array[] | undefined = () => undefined;
  private readonly sky: Sky;
  private readonly staffed: Record<Role, SimulatedWorker[]> = {
    master: [],
    checker: [],
    separator: [],
    heuristic: [],
    branch: [],
  };
  private hired = 0;
  private session = "";

  constructor(clock: VirtualClock, seed: number, weather: Weather = {}, lossy = true) {
    const sky = new Sky(randomSource(seed), weather, lossy);
    super(clock, sky);
    this.sky = sky;
    this.mishaps = sky.mishaps;
  }

  /** Adds or removes workers of one role. One that is removed takes its task with it. */
  staff(role: Role, count: number): void {
    const own = this.staffed[role];
    for (const worker of own.splice(count)) this.leave(worker);
    while (own.length < count) own.push(this.hire([role]));
  }

  hire(roles: Role[], name = `${roles[0]}-${this.hired++}`): SimulatedWorker {
    const { sky } = this;
    const tick = roles[0] === "heuristic" ? TICK.heuristic : TICK.usual;
    let looks = 0;
    const meter = {
      get seconds() {
        return tick * looks++;
      },
      count() {},
    };
    const executor = new Executor(name, HANDLERS, meter);
    const worker: SimulatedWorker = {
      name,
      roles,
      run(task, link) {
        let pollsLeft = sky.happens("stop") ? Math.floor(8 * sky.random()) : Infinity;
        return executor.run(task, link, () => pollsLeft-- <= 0);
      },
      close: () => executor.forget(this.session),
    };
    this.join(worker);
    return worker;
  }

  override open(host: RunHost): Promise<void> {
    const { session, graph } = host;
    this.session = session;
    const receive = (bytes: Uint8Array) => {
      const report = decode(Report, bytes);
      for (const each of this.intercept(report, this.sent.get(report.task).task) ?? [bytes]) host.receive(each);
    };
    const [answer, changed, fail] = [host.answer, host.changed, host.fail].map((method) => method.bind(host));
    return super.open({ session, graph, receive, answer, changed, fail });
  }

  override submit(role: Role, id: number, bytes: Uint8Array, worker?: string): void {
    this.sent.set(id, { role, task: decode(Task, bytes), worker, overdue: false });
    super.submit(role, id, bytes, worker);
  }

  override overdue(id: number): void {
    this.entry(id).overdue = true;
    super.overdue(id);
  }

  override finish(id: number): void {
    this.entry(id).end = "finished";
    super.finish(id);
  }

  override cancel(id: number): void {
    this.entry(id).end = "cancelled";
    super.cancel(id);
  }

  private entry(id: number): SentTask {
    const sent = this.sent.get(id);
    if (!sent || sent.end) throw new Error(`Task ${id} is not outstanding.`);
    return sent;
  }
}
