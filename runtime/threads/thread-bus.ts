import { type Bus, type Capacity, type Link, LinkLost, type Role, type RunHost } from "../bus.js";
import { usableThreads } from "../memory.js";
import { TaskThread } from "./task-thread.js";

/** One keeps up with some forty workers. */
export const MOST_CHECKERS = 8;

interface Seat {
  readonly thread: TaskThread;
  readonly roles: readonly Role[];
  task?: number;
}

/** The master's model and the local search each warm up on one thread, so they get different ones. */
export function rolesOf(index: number, workers: number): Role[] {
  if (workers === 0) return index === 0 ? ["master", "branch"] : ["checker"];
  if (workers === 1) return ["master", "separator", "heuristic", "branch", "checker"];
  return [index === 0 ? "master" : "heuristic", "separator", "branch", "checker"];
}

/** The bus of one machine. */
export class ThreadBus implements Bus {
  readonly lossy = false;
  private readonly seats: Seat[];
  private host: RunHost | undefined;

  /** With no workers there is still one thread for the master and its tree, and checkers start as they are needed. */
  constructor(workers: number, cacheBytes?: number) {
    const checkers = Math.min(MOST_CHECKERS, Math.max(1, usableThreads() - 1));
    this.seats = Array.from({ length: workers || 1 + checkers }, (_, index) => ({
      thread: new TaskThread(`thread-${index + 1}`, { cacheBytes }),
      roles: rolesOf(index, workers),
    }));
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
    if (role !== "heuristic") return this.seats.find(fits);
    // The last thread holds the local search's matrices, and is worth waiting for once its task has been cancelled.
    return worker === undefined && this.seats.at(-1)?.thread.stopping ? undefined : this.seats.findLast(fits);
  }
}
