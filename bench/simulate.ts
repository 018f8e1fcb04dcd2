// One solve on any number of simulated workers, with the real tasks and their real times.

import { Coordinator } from "../coordinator/coordinator.js";
import { LowestLevel } from "../coordinator/goal.js";
import { LevelMethod } from "../coordinator/methods/level/method.js";
import type { Run } from "../coordinator/run.js";
import type { OrderedGraph } from "../core/graph/ordered.js";
import { PARAMETERS } from "../core/parameters.js";
import { VertexProblem } from "../core/problems/vertex-problem.js";
import { type RunHost, SILENT } from "../runtime/bus.js";
import { type Clock, WALL_CLOCK } from "../runtime/clock.js";
import { SimulatedBus, type SimulatedWorker, steadyNetwork } from "../runtime/simulated/simulated-bus.js";
import { VirtualClock } from "../runtime/simulated/virtual-clock.js";
import { TaskThread } from "../runtime/threads/task-thread.js";
import { MOST_CHECKERS, rolesOf } from "../runtime/threads/thread-bus.js";

/** A link of 10 Gbit/s within one building. */
const LINK = { latency: 2e-4, bytesASecond: 1.25e9 };

/** The coordinator has one thread and one link, so whatever it does waits for what it did before. */
class BusyCoordinator implements Clock {
  seconds = 0;
  private freeAt = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly clock: VirtualClock) {}

  get now(): number {
    return this.clock.now;
  }

  after(seconds: number, callback: () => void): () => void {
    let wanted = true;
    const cancel = this.clock.after(seconds, () => this.inTurn(() => wanted && callback()));
    return () => {
      wanted = false;
      cancel();
    };
  }

  until(work: Promise<void>): Promise<void> {
    return this.clock.until(work);
  }

  hostFor(coordinator: Coordinator): RunHost {
    const { session, graph } = coordinator;
    return {
      ...{ session, graph, changed: () => coordinator.changed(), fail: (error) => coordinator.fail(error) },
      receive: (report) => this.inTurn(() => this.carry(report) && coordinator.receive(report)),
      // A task is computed in one piece, so its query cannot wait. It still takes the coordinator's time.
      answer: (query) => this.timed(() => this.carry(coordinator.answer(query))),
    };
  }

  private carry(message: Uint8Array): Uint8Array {
    this.freeAt = Math.max(this.freeAt, this.now) + message.length / LINK.bytesASecond;
    return message;
  }

  private timed<Result>(work: () => Result): Result {
    const started = WALL_CLOCK.now;
    const result = work();
    const seconds = WALL_CLOCK.now - started;
    this.seconds += seconds;
    this.freeAt = Math.max(this.freeAt, this.now) + seconds;
    return result;
  }

  private inTurn(work: () => void): void {
    if (this.waiting.push(work) === 1) this.serve();
  }

  private serve(): void {
    this.clock.after(Math.max(0, this.freeAt - this.now), () => {
      this.timed(this.waiting[0]);
      this.waiting.shift();
      if (this.waiting.length > 0) this.serve();
    });
  }
}

export interface Simulated {
  readonly lower: number;
  readonly upper: number;
  readonly nodes: number;
  /** From when the graph is loaded, on the simulated clock. */
  readonly seconds: number;
  /** What all the workers and the coordinator's thread spent. */
  readonly workSeconds: number;
  readonly coordinatorSeconds: number;
}

export async function simulate(
  graph: OrderedGraph,
  budget: number,
  count: number,
  signal: AbortSignal,
  /** Called before the run begins. */
  watch?: (run: Run, clock: Clock) => void,
): Promise<Simulated> {
  const clock = new VirtualClock();
  const busy = new BusyCoordinator(clock);
  const workers = Array.from({ length: count }, (_, index): SimulatedWorker => {
    const thread = new TaskThread(`thread-${index + 1}`);
    return {
      name: thread.name,
      // The first few workers are the threads of the coordinator's machine.
      roles: rolesOf(index, count).filter((role) => role !== "checker" || index < MOST_CHECKERS),
      run: (task, link) => thread.run(task, link),
      close: () => thread.close(),
    };
  });
  const bus = new SimulatedBus(clock, steadyNetwork(LINK.latency, LINK.bytesASecond), workers);
  const problem = new VertexProblem(graph, new Float64Array(graph.vertices).fill(1));
  const coordinator = new Coordinator(bus, {
    problem,
    graphName: "",
    seed: 0,
    log: SILENT,
    clock: busy,
    parameters: PARAMETERS,
  });
  const goal = new LowestLevel(coordinator.run.bounds, budget);
  coordinator.run.goals = [goal];
  watch?.(coordinator.run, clock);
  try {
    await bus.open(busy.hostFor(coordinator));
    await coordinator.follow(new LevelMethod(coordinator.run, goal), signal);
    await coordinator.findCliqueNumber(signal);
  } finally {
    coordinator.halt();
    await bus.close();
  }
  const workSeconds = coordinator.workers.reduce((sum, { seconds }) => sum + seconds, 0);
  return {
    lower: goal.lower,
    upper: goal.upper,
    nodes: coordinator.run.treeNodes,
    seconds: clock.now,
    workSeconds,
    coordinatorSeconds: busy.seconds,
  };
}
