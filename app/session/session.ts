import type { Finder } from "../../coordinator/bounds.js";
import { Coordinator } from "../../coordinator/coordinator.js";
import type { Essential } from "../../coordinator/explain/inquiry.js";
import { type Goal, isSolved } from "../../coordinator/goal.js";
import type { Plan } from "../../coordinator/plan.js";
import type { Run } from "../../coordinator/run.js";
import { withinCaches } from "../../core/caches.js";
import type { ProofPiece } from "../../core/certificate/proof.js";
import { asShortage, isOutOfMemory } from "../../core/errors.js";
import { summarise } from "../../core/graph/graph.js";
import { PARAMETERS } from "../../core/parameters.js";
import { type Improvement, RESULT_VERSION, type Result, type Stats } from "../../io/results.js";
import { type Bus, ClusterError, SILENT } from "../../runtime/bus.js";
import type { Clock } from "../../runtime/clock.js";
import type { RunStore, SegmentStore } from "../../runtime/stores/store.js";
import { hashOf, hashOrder } from "../checkpoint/numbering.js";
import { Recorder } from "../checkpoint/recorder.js";
import { identify, restore, snapshot } from "../checkpoint/snapshot.js";
import type { Cluster } from "../cluster.js";
import type { Instance } from "../instance.js";
import type { ProblemOptions } from "../options.js";
import { contextOf } from "./context.js";
import type { Deadline } from "./deadline.js";
import { History } from "./history.js";
import { TreeGauge } from "./tree-gauge.js";

const PROOF_LIMIT_MEBIBYTES = 2048;

/** What a session uses and its opener releases. */
export interface Resources {
  readonly bus: Bus;
  readonly clock: Clock;
  readonly deadline: Deadline;
  readonly cluster?: Cluster;
  readonly checkpoint?: RunStore;
  /** Room on disk for the trees of a certificate, when there is no checkpoint to hold them. */
  readonly spool?: SegmentStore;
  /** What the pool may take. */
  readonly cacheBytes: number;
  /** Grows with each warning that the options' listener hears. */
  readonly warnings: readonly string[];
}

/** Nodes keep a graph from run to run, and a prepared file may order it otherwise than this release does. */
function nameOf({ graph, ordering }: Instance): string {
  return hashOf(Buffer.from(graph.sha256 + hashOrder(ordering)));
}

/** One call of the library: a coordinator on its bus, with the caller's limits, checkpoint and callbacks. */
export class Session {
  readonly coordinator: Coordinator;
  readonly run: Run;
  readonly deadline: Deadline;
  readonly gauge: TreeGauge;
  /** What has ended the run early, other than a lack of memory. */
  failure: { readonly error: unknown } | undefined;
  /** For the certificate. */
  essential: readonly Essential[] = [];
  private readonly history: History;
  private recorder: Recorder | undefined;
  private outOfMemory: string | undefined;
  private resumed = false;
  private isSavingLast = false;
  /** Its checkpoint has the whole answer, so no save matters. */
  private wasFinished = false;
  private earlierSeconds = 0;

  constructor(
    readonly instance: Instance,
    private readonly resources: Resources,
    readonly options: ProblemOptions,
  ) {
    const { seed = 0, log = SILENT, onProgress } = options;
    this.deadline = resources.deadline;
    this.coordinator = new Coordinator(resources.bus, {
      problem: instance.problem,
      graphName: resources.cluster ? nameOf(instance) : "",
      seed,
      log,
      clock: resources.clock,
      parameters: withinCaches(PARAMETERS, resources.cacheBytes),
      onWaiting: (role) => onProgress?.(role ? { type: "waiting", role } : { type: "working" }),
      onUploading: (progress) => options.onActivity?.({ name: "uploading", ...progress }),
      onFailure: (error) => this.endEarly(error),
    });
    this.run = this.coordinator.run;
    this.history = new History(this.run);
    this.gauge = new TreeGauge(this.run, (reading) => {
      resources.cluster?.publishTree(reading);
      options.onTree?.(reading);
    });
  }

  /** Sets what the run is after, and resumes its checkpoint if that has the same `description`. Call once, first. */
  async begin(goals: readonly Goal[], description: string): Promise<void> {
    const { run, resources } = this;
    run.goals = goals;
    const recorder = await this.startRecording(description);
    this.recorder = recorder;
    run.proofs.store = recorder && ((tree, piece) => recorder.add(tree, piece));
    run.proofs.limitBytes = (this.options.proofLimit ?? PROOF_LIMIT_MEBIBYTES) * 2 ** 20;
    run.bounds.onImprovement = (finder) => this.announce(finder);
    if (goals.length === 0) run.onLargerClique = () => this.announce("clique search");
    await resources.bus.open(this.coordinator);
    this.announce(this.resumed ? "checkpoint" : "degeneracy");
  }

  /** Works until the plan is done, the seconds are over, or the run must end. */
  follow(plan: Plan, seconds?: number): Promise<void> {
    return this.coordinator.follow(plan, this.deadline.signal, seconds);
  }

  /** Waits for the clique number, ends the run's work, and saves it. */
  async finish(): Promise<void> {
    await this.coordinator.findCliqueNumber(this.deadline.signal);
    this.coordinator.halt();
    if (this.outOfMemory) await this.resources.bus.close();
    // Any other failure may have left the run's state half changed.
    if (!this.failure || this.failure.error instanceof ClusterError) await this.saveLast();
    await this.recorder?.close();
  }

  /** Those that were kept, in the order in which a `Frontier` takes them. Call after `finish`. */
  async *piecesOf(tree: number): AsyncGenerator<ProofPiece> {
    if (this.recorder) yield* this.recorder.piecesOf(tree);
  }

  result<S extends string, Answer extends object>(
    status: S,
    answer: Answer,
    first: Pick<Stats, "lmin" | "lmax">,
  ): Result<S> & Answer {
    const { problem, largest, pool, treeNodes } = this.run;
    const workers = this.coordinator.workers.flatMap(({ id, role, tasks, seconds }) =>
      role === "checker" ? [] : { id, role, tasks, seconds: Number(seconds.toFixed(3)) },
    );
    const counts = { cuts: pool.cuts, treeNodes, resumed: this.resumed };
    return {
      formatVersion: RESULT_VERSION,
      status,
      graph: summarise(this.instance.graph),
      ...(problem.kind === "vertices" ? {} : { problem: problem.kind }),
      cliqueNumber: largest.proven ? problem.levelOf(largest.clique) : null,
      ...answer,
      ...(this.outOfMemory && status === "interrupted" ? { outOfMemory: this.outOfMemory } : {}),
      ...contextOf(this.instance.graph, answer),
      warnings: this.resources.warnings,
      stats: { seconds: this.deadline.seconds, ...first, ...counts, workers, history: this.history.entries },
    };
  }

  async close(): Promise<void> {
    this.coordinator.halt();
    this.gauge.stop();
    await this.recorder?.close();
  }

  /** Over all of the run's resumptions. */
  get seconds(): number {
    return Number((this.earlierSeconds + this.deadline.seconds).toFixed(3));
  }

  private endEarly(error: unknown): void {
    if (this.deadline.interrupted.aborted) return;
    if (isOutOfMemory(error)) this.outOfMemory = asShortage(error, "The coordinator").message;
    else this.failure = { error };
    this.deadline.interrupt();
  }

  /** The result is valid without it, so an outage or a lost lease at the very end only earns a warning. */
  private async saveLast(): Promise<void> {
    this.isSavingLast = true;
    try {
      await this.recorder?.checkpoint();
    } catch (error) {
      const isTolerable = this.wasFinished || error instanceof ClusterError || isOutOfMemory(error);
      if (!isTolerable) this.failure ??= { error };
      else if (!this.failure)
        this.run.log.warn({ reason: (error as Error).message }, "could not save the last checkpoint");
    }
  }

  private async startRecording(description: string): Promise<Recorder | undefined> {
    const { checkpoint, spool } = this.resources;
    const fail = (error: unknown): void => {
      // Once the run is ending, the last save meets the same error.
      if (!this.isSavingLast && !this.wasFinished && !this.deadline.signal.aborted) this.coordinator.fail(error);
    };
    if (!checkpoint) return spool && new Recorder({ store: spool, fail });
    const identity = identify(this.instance, description);
    const saved = await checkpoint.open();
    if (saved) {
      const past = restore(this.run, identity, saved.state, checkpoint.name);
      this.resumed = true;
      this.earlierSeconds = past.seconds;
      this.history.entries.push(...past.history);
      this.wasFinished = this.run.largest.proven && this.run.goals.every(isSolved);
      // Earlier versions did not count what they stored.
      if (this.run.proofs.bytes === 0 && this.run.lastTree > 0 && !this.wasFinished) {
        for await (const { length } of saved.segments) this.run.proofs.bytes += length;
      }
    }
    const state = (): Uint8Array =>
      snapshot(this.run, identity, { seconds: this.seconds, history: this.history.entries });
    return new Recorder({ store: checkpoint, snapshot: state, numbering: identity.numbering, fail });
  }

  /** With a checkpoint, nothing is reported before it is saved: a resumed run is never worse than its last line. */
  private announce(finder: Finder): void {
    const entries = this.history.note(this.seconds, finder, this.run.goals);
    const { goals, largest, bounds } = this.run;
    const sizes = {
      lowerBound: this.run.problem.levelOf(largest.clique),
      upperBound: bounds.bestWithin(0).level,
      seconds: this.seconds,
    };
    const report = (): void => {
      if (goals.length === 0) this.resources.cluster?.publish({ ...sizes, graph: this.instance.graph.source.name });
      for (const entry of entries) this.report(entry);
    };
    if (!this.resources.checkpoint || this.wasFinished) report();
    else
      void this.recorder
        ?.checkpoint()
        .then(report, () => {})
        .catch((error) => this.coordinator.fail(error));
  }

  private report(entry: Improvement): void {
    const [goal] = this.run.goals;
    const target = goal.fixedLevel ? goal.weakest.level : undefined;
    this.resources.cluster?.publish({ ...entry, target, graph: this.instance.graph.source.name });
    this.options.onProgress?.({ type: "bounds", ...entry });
  }
}
