import { type Bus, type Capacity, type Link, LinkLost, type Role, type RunHost } from "../bus.js";
import { TaskThread } from "./task-thread.js";

/** These and the last, which takes the heuristics, are needed by even the smallest run. */
const EAGER_THREADS = 2;

interface Seat {
  readonly thread: TaskThread;
  readonly roles: readonly Role[];
  task?: number;
}

/** The master's model and the local search each warm up on one thread, so they get different ones. */
function rolesOf(index: number, workers: number): Role[] {
  if (workers === 0) return ["master", "branch"];
  if (workers === 1) return ["master", "separator", "heuristic", "branch"];
  return [index === 0 ? "master" : "heuristic", "separator", "branch"];
}

/** The bus of one machine. Its first threads start at once, so that they warm up while the graph is read. */
export class ThreadBus implements Bus {
  readonly lossy = false;
  private readonly seats: Seat[];
  /** No task has been sent yet. All else waits for the first, so that goes to the thread that started first. */
  private fresh = true;
  private host: RunHost | undefined;

  /** With no workers there is still one thread, for the master and its tree. */
  constructor(workers: number) {
    const seat = (index: number): Seat => ({
      thread: new TaskThread(`thread-${index + 1}`, index < EAGER_THREADS || index === workers - 1),
      roles: rolesOf(index, workers),
    });
    // All else waits for the first policy, so the heuristics get the thread that started first.
    const others = Math.max(1, workers) - 1;
    const last = seat(others);
    this.seats = [...Array.from({ length: others }, (_, index) => seat(index)), last];
  }

  async open(host: RunHost): Promise<void> {
    this.host = host;
  }

  capacity(role: Role): Capacity {
    return { workers: this.seats.filter((seat) => seat.roles.includes(role)).length, dedicated: 0 };
  }

  reaches(worker: string): boolean {
    return this.seats.some(({ thread }) => thread.name === worker);
  }

  hasRoom(role: Role, worker?: string): boolean {
    return this.freeSeat(role, worker) !== undefined;
  }

  submit(role: Role, id: number, task: Uint8Array, worker?: string): void {
    const seat = this.freeSeat(role, worker);
    const host = this.host;
    if (!seat || !host) throw new Error(`There is no room for a ${role} task.`);
    const link: Link = {
      report: (report) => host.receive(report),
      ask: async (query) => host.answer(query),
      graph: async () => host.graph,
    };
    seat.task = id;
    this.fresh = false;
    seat.thread.run(task, link).then(
      () => host.changed(),
      (error: Error) => {
        if (this.host || !(error instanceof LinkLost)) host.fail(error);
      },
    );
  }

  overdue(): void {}

  finish(): void {}

  cancel(id: number): void {
    this.seats.find((seat) => seat.task === id)?.thread.stop();
  }

  async close(): Promise<void> {
    this.host = undefined;
    await Promise.all(this.seats.map((seat) => seat.thread.close()));
  }

  private freeSeat(role: Role, worker?: string): Seat | undefined {
    const fits = ({ thread, roles }: Seat): boolean =>
      !thread.busy && roles.includes(role) && (worker === undefined || thread.name === worker);
    if (role !== "heuristic") return this.fresh ? this.seats.findLast(fits) : this.seats.find(fits);
    // The last thread holds the local search's matrices, and is worth waiting for once its task has been cancelled.
    return worker === undefined && this.seats.at(-1)?.thread.stopping ? undefined : this.seats.findLast(fits);
  }
}
