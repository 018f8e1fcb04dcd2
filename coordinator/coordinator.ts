import { randomBytes } from "node:crypto";
import { ProofError } from "../core/certificate/bound.js";
import type { OrderedGraph } from "../core/graph/ordering.js";
import * as proto from "../proto/index.js";
import type { Bus, Log, NodeRole, Role, RunHost } from "../runtime/bus.js";
import { Run } from "./run.js";
import { Dispatcher, type Traffic, type WorkerStats } from "./schedule/dispatcher.js";
import type { Source } from "./schedule/job.js";
import { CliqueNumber } from "./steps/clique-number.js";
import type { Confirmer } from "./steps/confirmer.js";

const PATIENCE_SECONDS = 2;

/** A stretch of a run's work. */
export interface Plan {
  readonly done: boolean;
  /** Takes the candidates that nodes stream. */
  readonly confirmer?: Confirmer;
  /** A source that is left out loses its jobs without being told, so it must never come back. */
  sources(): Source[];
  /** Called when the plan is cut short, for the bounds that it has checked and not yet raised. */
  windUp?(): void;
}

export interface CoordinatorSettings {
  readonly graph: OrderedGraph;
  readonly graphName: string;
  readonly costs: Float64Array;
  readonly seed: number;
  readonly log: Log;
  /** The least time, in seconds, after which an unanswered task is reissued on a lossy bus. */
  readonly patience?: number;
  /** Called when the run comes to lack a separator, and with undefined when it has one again. */
  onWaiting?(role: NodeRole | undefined): void;
}

interface Stretch {
  readonly plan: Plan;
  end(error?: unknown): void;
}

/** The run's end of the bus: it checks what arrives, answers queries, and keeps the workers busy with a plan. */
export class Coordinator implements RunHost {
  readonly session = randomBytes(8).toString("hex");
  readonly graph: OrderedGraph;
  readonly graphName: string;
  readonly run: Run;
  /** The run cannot go on until a separator joins. */
  waiting = false;
  private readonly dispatcher: Dispatcher;
  private cliqueNumber: CliqueNumber | undefined;
  private stretch: Stretch | undefined;
  private failure: { error: unknown } | undefined;
  private scheduled = false;
  private halted = false;

  constructor(
    private readonly bus: Bus,
    private readonly settings: CoordinatorSettings,
  ) {
    const { graph, graphName, costs, log, patience = PATIENCE_SECONDS } = settings;
    this.graph = graph;
    this.graphName = graphName;
    this.run = new Run(graph, costs, { log, capacity: (role) => bus.capacity(role) });
    const poolBatches = (): number => this.run.pool.batchCount;
    this.dispatcher = new Dispatcher(bus, { session: this.session, patience, poolBatches, wake: () => this.changed() });
  }

  get workers(): WorkerStats[] {
    return [...this.dispatcher.workers.values()];
  }

  get traffic(): Traffic {
    return this.dispatcher.traffic;
  }

  outstanding(role: Role): number {
    return this.dispatcher.outstanding(role);
  }

  /** Works until the plan is done or the signal aborts. The search for the clique number goes on beside any plan. */
  follow(plan: Plan, signal: AbortSignal): Promise<void> {
    if (this.failure) return Promise.reject(this.failure.error);
    if (signal.aborted) return Promise.resolve();
    this.cliqueNumber ??= new CliqueNumber(this.run);
    return new Promise((resolve, reject) => {
      const stop = (): void => {
        try {
          plan.windUp?.();
          end();
        } catch (error) {
          this.fail(error);
        }
      };
      const end = (error?: unknown): void => {
        signal.removeEventListener("abort", stop);
        this.stretch = undefined;
        if (error === undefined) resolve();
        else reject(error);
      };
      signal.addEventListener("abort", stop);
      this.stretch = { plan, end };
      this.advance();
    });
  }

  /** Cancels every task and takes no more reports, so the last checkpoint and the result show one state. */
  halt(): void {
    this.halted = true;
    this.dispatcher.dispatch([]);
  }

  receive(bytes: Uint8Array): void {
    let report: proto.Report | undefined;
    this.traffic.bytesReceived += bytes.length;
    try {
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
        if (report?.outcome) this.dispatcher.reject(report.task, error.message);
      }
      this.changed();
    } catch (error) {
      this.fail(error);
    }
  }

  answer(bytes: Uint8Array): Uint8Array {
    const query = proto.decode(proto.Query, bytes);
    const reply = new proto.Reply({ protocol: proto.PROTOCOL });
    if (query.subject === "problem") reply.problem = this.problem();
    else {
      const { cuts, next } = this.run.pool.from(query.poolFrom ?? 0);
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
    setImmediate(() => {
      this.scheduled = false;
      this.advance();
    });
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.stretch?.end(error);
  }

  private problem(): proto.Problem {
    const { costs, seed, graphName } = this.settings;
    const priced: number[] = [];
    for (let v = 0; v < costs.length; v++) if (costs[v] !== 1) priced.push(v);
    return new proto.Problem({ graph: graphName, seed, priced, prices: priced.map((v) => costs[v]) });
  }

  private take(report: proto.Report): void {
    if (this.halted || report.session !== this.session) return;
    this.run.pool.add(proto.toWords(report.cuts));
    if (report.candidate) {
      const searcher = report.candidate.searched && this.bus.reaches?.(report.worker) ? report.worker : undefined;
      this.stretch?.plan.confirmer?.offer(report.candidate, "heuristic", searcher);
    }
    if (report.outcome) this.dispatcher.settle(report);
    else this.dispatcher.hear(report);
  }

  private advance(): void {
    const { stretch, cliqueNumber, run } = this;
    if (!stretch || !cliqueNumber) return;
    try {
      // Asking a source for work can move a bound, and so change what the plan and the other sources want.
      for (let before = -1; before !== run.bounds.version && !stretch.plan.done; ) {
        before = run.bounds.version;
        this.dispatcher.dispatch([...stretch.plan.sources(), cliqueNumber]);
      }
      if (stretch.plan.done) stretch.end();
      else this.noteWaiting();
    } catch (error) {
      this.fail(error);
    }
  }

  private noteWaiting(): void {
    const waiting = this.bus.capacity("separator").workers === 0 && this.outstanding("separator") > 0;
    if (waiting !== this.waiting) this.settings.onWaiting?.(waiting ? "separator" : undefined);
    this.waiting = waiting;
  }
}
