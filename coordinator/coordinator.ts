import { randomBytes } from "node:crypto";
import { Contradiction, ProofError } from "../core/errors.js";
import type { OrderedGraph } from "../core/graph/ordered.js";
import type { Parameters } from "../core/parameters.js";
import type { Problem } from "../core/problem.js";
import * as proto from "../proto/index.js";
import { toSetup } from "../proto/setup.js";
import type { Bus, Capacity, Log, NodeRole, Role, RunHost } from "../runtime/bus.js";
import type { Clock } from "../runtime/clock.js";
import type { Plan } from "./plan.js";
import { Run } from "./run.js";
import type { Traffic, WorkerStats } from "./schedule/dispatcher.js";
import { Schedule } from "./schedule/schedule.js";
import type { Entry } from "./schedule/step.js";
import { CliqueNumber } from "./steps/clique-number.js";

export interface CoordinatorSettings {
  readonly problem: Problem;
  /** A SHA-256 that tells the graph, in its order and with its zones, from any other. */
  readonly graphName: string;
  readonly seed: number;
  readonly log: Log;
  readonly clock: Clock;
  readonly parameters: Parameters;
  /** Called when the run comes to lack a separator, and with undefined when it has one again. */
  onWaiting?(role: NodeRole | undefined): void;
  onUploading?: RunHost["uploading"];
  /** Called in place of failing, for any error that leaves the bounds true. It must abort the signal that the run follows. */
  onFailure?(error: unknown): void;
}

interface Stretch {
  readonly plan: Plan;
  readonly entries: readonly Entry[];
  end(error?: unknown): void;
}

/** The run's end of the bus: it checks what arrives, answers queries, and keeps the workers busy with a plan. */
export class Coordinator implements RunHost {
  readonly session = randomBytes(8).toString("hex");
  readonly graph: OrderedGraph;
  readonly run: Run;
  /** The run cannot go on until a separator joins. */
  waiting = false;
  private readonly schedule: Schedule;
  private cliqueNumber: Entry | undefined;
  private stretch: Stretch | undefined;
  private failure: { error: unknown } | undefined;
  private scheduled = false;
  private halted = false;

  constructor(
    private readonly bus: Bus,
    private readonly settings: CoordinatorSettings,
  ) {
    const { problem, log, clock, parameters } = settings;
    this.graph = problem.graph;
    this.run = new Run(problem, parameters, log);
    this.schedule = new Schedule(bus, clock, parameters.schedule, this);
  }

  get poolBatches(): number {
    return this.run.pool.batchCount;
  }

  get poolLeaves(): number {
    return this.run.cutPool.count;
  }

  get workers(): WorkerStats[] {
    return [...this.schedule.dispatcher.workers.values()];
  }

  get traffic(): Traffic {
    return this.schedule.dispatcher.traffic;
  }

  capacity(role: Role): Capacity {
    return this.bus.capacity(role);
  }

  outstanding(role: Role): number {
    return this.schedule.dispatcher.outstanding(role);
  }

  /**
   * Works until the plan is done, the signal aborts, or the seconds are over. The search for the clique number goes on
   * beside any plan.
   */
  follow(plan: Plan, signal: AbortSignal, seconds = Infinity): Promise<void> {
    if (this.failure) return Promise.reject(this.failure.error);
    if (signal.aborted) return Promise.resolve();
    const { clock } = this.settings;
    this.halted = false;
    this.cliqueNumber ??= { step: new CliqueNumber(this.run), when: () => !this.stretch?.plan.findsCliqueNumber };
    const entries = [...plan.entries, this.cliqueNumber];
    const work = new Promise<void>((resolve, reject) => {
      const stop = (): void => {
        for (const { step } of entries) this.guard(() => step.windUp?.());
        end();
      };
      const stopWaiting = seconds < Infinity ? clock.after(seconds, stop) : undefined;
      const end = (error?: unknown): void => {
        signal.removeEventListener("abort", stop);
        stopWaiting?.();
        this.stretch = undefined;
        if (error === undefined) resolve();
        else reject(error);
      };
      signal.addEventListener("abort", stop);
      this.stretch = { plan, entries, end };
      this.guard(() => this.advance());
    });
    return clock.until(work);
  }

  /** Works on until the clique number is known, or the signal aborts. */
  findCliqueNumber(signal: AbortSignal): Promise<void> {
    const { largest } = this.run;
    const plan = {
      entries: [],
      get done(): boolean {
        return largest.proven;
      },
    };
    return this.follow(plan, signal);
  }

  /** Cancels every task and takes no reports until the next plan, so the last checkpoint and the result show one state. */
  halt(): void {
    this.halted = true;
    this.schedule.staff([]);
  }

  receive(bytes: Uint8Array): void {
    let report: proto.Report | undefined;
    this.traffic.bytesReceived += bytes.length;
    this.guard(() => {
      try {
        report = proto.decode(proto.Report, bytes);
        this.take(report);
      } catch (error) {
        if (!(error instanceof proto.RejectedMessage || error instanceof ProofError)) throw error;
        this.traffic.dropped++;
        this.settings.log.warn(
          { worker: report?.worker, task: report?.task, reason: error.message },
          "dropped a report",
        );
        if (report?.outcome) this.schedule.dispatcher.reject(report.task, error.message);
      }
      this.changed();
    });
  }

  answer(bytes: Uint8Array): Uint8Array {
    const query = proto.decode(proto.Query, bytes);
    const reply = new proto.Reply({ protocol: proto.PROTOCOL });
    if (query.subject === "setup") reply.setup = this.setup();
    else if (query.leaves) {
      const { cutPool } = this.run;
      reply.leaves = cutPool.from(query.leaves.first, query.leaves.level, query.newest);
      reply.poolNext = cutPool.count;
    } else {
      const { cuts, next } = this.run.pool.from(query.poolFrom ?? 0, query.newest || Infinity);
      reply.cuts = proto.toBytes(cuts);
      reply.poolNext = next;
    }
    const encoded = proto.encode(proto.Reply, reply);
    this.traffic.bytesReceived += bytes.length;
    this.traffic.bytesSent += encoded.length;
    return encoded;
  }

  changed(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    this.settings.clock.after(0, () => {
      this.scheduled = false;
      this.guard(() => this.advance());
    });
  }

  uploading(progress: { share: number; bytes: number }): void {
    this.settings.onUploading?.(progress);
  }

  fail(error: unknown): void {
    if (!(error instanceof Contradiction) && this.settings.onFailure) {
      this.settings.onFailure(error);
      return;
    }
    this.failure ??= { error };
    this.stretch?.end(error);
  }

  private setup(): proto.Setup {
    const { problem, seed, graphName } = this.settings;
    return toSetup(problem, graphName, seed);
  }

  private take(report: proto.Report): void {
    if (this.halted || report.session !== this.session) return;
    this.run.pool.add(proto.toWords(report.cuts));
    if (report.candidate) this.stretch?.plan.candidates?.offer(report.candidate, "heuristic");
    if (report.outcome) this.schedule.dispatcher.settle(report);
    else this.schedule.dispatcher.hear(report);
  }

  private guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  private advance(): void {
    const { stretch } = this;
    if (!stretch) return;
    const { plan, entries } = stretch;
    const { bounds } = this.run;
    // One step's news is the next one's cause to catch up.
    for (let news = true; news; ) {
      const [version, best] = [bounds.version, plan.candidates?.best];
      for (const { step } of entries) step.update?.();
      news = version !== bounds.version || best !== plan.candidates?.best;
    }
    // A caller that hears of a new bound may end the run there and then.
    if (this.stretch !== stretch) return;
    if (plan.done) stretch.end();
    else this.staff(entries);
  }

  private staff(entries: readonly Entry[]): void {
    this.schedule.staff(entries);
    const waiting = this.bus.capacity("separator").workers === 0 && this.outstanding("separator") > 0;
    if (waiting !== this.waiting) this.settings.onWaiting?.(waiting ? "separator" : undefined);
    this.waiting = waiting;
  }
}
