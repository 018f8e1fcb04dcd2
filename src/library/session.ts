import { availableParallelism } from "node:os";
import { type Bus, SILENT } from "../bus/bus.js";
import { ThreadBus } from "../bus/thread-bus.js";
import type { Finder } from "../coordinator/bounds.js";
import { Coordinator, type Plan } from "../coordinator/coordinator.js";
import type { Goal } from "../coordinator/goal.js";
import type { Run } from "../coordinator/run.js";
import { summarise } from "../graph/graph.js";
import { openCluster } from "./cluster.js";
import { Deadline } from "./deadline.js";
import { History } from "./history.js";
import { type GraphInput, toGraph } from "./input.js";
import { checkOptions, type RunOptions } from "./options.js";
import { Problem } from "./problem.js";
import { RESULT_VERSION, type Result, type Stats } from "./results.js";

/** One call of the library: a coordinator on its bus, with the caller's limits and callbacks. */
export class Session {
  readonly coordinator: Coordinator;
  readonly run: Run;
  private readonly history: History;

  constructor(
    readonly problem: Problem,
    readonly deadline: Deadline,
    bus: Bus,
    private readonly options: RunOptions,
  ) {
    const { seed = 0, log = SILENT, onProgress } = options;
    this.coordinator = new Coordinator(bus, {
      graph: problem.ordering.graph,
      graphName: problem.graph.sha256,
      costs: problem.costs,
      seed,
      log,
      onWaiting: (role) => onProgress?.(role ? { type: "waiting", role } : { type: "working" }),
    });
    this.run = this.coordinator.run;
    this.history = new History(this.run);
  }

  /** Sets what the run is after. Call once, before the first plan. */
  async begin(goals: readonly Goal[]): Promise<void> {
    this.run.goals = goals;
    this.run.bounds.onImprovement = (finder) => this.announce(finder);
    this.announce("degeneracy");
  }

  follow(plan: Plan): Promise<void> {
    return this.coordinator.follow(plan, this.deadline.signal);
  }

  /** Waits for the clique number, and ends the run's work. */
  async finish(): Promise<void> {
    const { largest } = this.run;
    await this.follow({
      get done() {
        return largest.proven;
      },
      sources: () => [],
    });
    this.coordinator.halt();
  }

  result<S extends string, Answer>(status: S, answer: Answer, first: Pick<Stats, "lmin" | "lmax">): Result<S> & Answer {
    const { largest, pool, treeNodes } = this.run;
    const workers = this.coordinator.workers.map((worker) => ({
      ...worker,
      seconds: Number(worker.seconds.toFixed(3)),
    }));
    const counts = { cuts: pool.cuts, treeNodes, resumed: false };
    return {
      formatVersion: RESULT_VERSION,
      status,
      graph: summarise(this.problem.graph),
      cliqueNumber: largest.proven ? largest.clique.length : null,
      ...answer,
      stats: { seconds: this.deadline.seconds, ...first, ...counts, workers, history: this.history.entries },
    };
  }

  private announce(finder: Finder): void {
    for (const entry of this.history.note(this.deadline.seconds, finder, this.run.goals)) {
      this.options.onProgress?.({ type: "bounds", ...entry });
    }
  }
}

/** Starts the threads, reads the graph meanwhile, and releases everything however `work` ends. */
export async function withSession<Answer>(
  input: GraphInput,
  options: RunOptions,
  work: (session: Session) => Promise<Answer>,
): Promise<Answer> {
  checkOptions(options);
  const { nats, log = SILENT, workers = nats === undefined ? availableParallelism() : 0 } = options;
  const deadline = new Deadline(options);
  let bus: Bus = new ThreadBus(workers);
  try {
    if (nats !== undefined) ({ bus } = await openCluster(options, bus, log));
    const session = new Session(new Problem(await toGraph(input, options)), deadline, bus, options);
    await bus.open(session.coordinator);
    try {
      return await work(session);
    } finally {
      session.coordinator.halt();
    }
  } finally {
    deadline.dispose();
    await bus.close();
  }
}
