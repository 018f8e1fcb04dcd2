import { Report } from "../../proto/index.js";
import { type Bus, type Capacity, type Link, LinkLost, type Role, type RunHost } from "../bus.js";
import type { VirtualClock } from "./virtual-clock.js";

/** A real worker, on this thread or another. The seconds in its reports say how long its tasks took. */
export interface SimulatedWorker {
  readonly name: string;
  readonly roles: readonly Role[];
  run(task: Uint8Array, link: Link): Promise<void>;
  close(): unknown;
}

/** What becomes of messages. */
export interface Network {
  readonly lossy: boolean;
  /** After how many seconds each copy of the message arrives. One that is lost has none. */
  carry(message: Uint8Array): number[];
}

/** A network that loses nothing. */
export function steadyNetwork(latency: number, bytesASecond: number): Network {
  return { lossy: false, carry: ({ length }) => [latency + length / bytesASecond] };
}

interface Seat {
  readonly worker: SimulatedWorker;
  /** The task whose answer the coordinator waits for. */
  awaited?: number;
  /** The tasks that have arrived and not ended. The first is under way. */
  readonly inbox: { readonly id: number; readonly task: Uint8Array }[];
}

/**
 * Runs the real tasks of any number of workers, one task at a time, and delivers their reports when they would have
 * arrived had the workers run side by side. A task is computed when it begins, so cancelling it then frees no worker.
 */
export class SimulatedBus implements Bus {
  readonly lossy: boolean;
  private seats: Seat[] = [];
  /** Tasks of a role that has no worker. As on a cluster, one of each is taken, and is sent again once it is late. */
  private readonly unserved = new Map<number, Role>();
  private host: RunHost | undefined;

  constructor(
    private readonly clock: VirtualClock,
    private readonly network: Network,
    workers: readonly SimulatedWorker[] = [],
  ) {
    this.lossy = network.lossy;
    for (const worker of workers) this.join(worker);
  }

  join(worker: SimulatedWorker): void {
    this.seats.push({ worker, inbox: [] });
    this.host?.changed();
  }

  /** The worker takes its tasks with it, so the network must be lossy. */
  leave(worker: SimulatedWorker): void {
    this.seats = this.seats.filter((seat) => seat.worker !== worker);
    worker.close();
    this.host?.changed();
  }

  async open(host: RunHost): Promise<void> {
    this.host = host;
  }

  capacity(role: Role): Capacity {
    const own = this.seats.filter(({ worker }) => worker.roles.includes(role));
    return { workers: own.length, dedicated: own.filter(({ worker }) => worker.roles.length === 1).length };
  }

  reaches(name: string): boolean {
    return !this.lossy && this.seats.some(({ worker }) => worker.name === name && worker.roles.includes("separator"));
  }

  hasRoom(role: Role, worker?: string): boolean {
    if (this.capacity(role).workers > 0) return this.freeSeat(role, worker) !== undefined;
    return this.lossy && role !== "branch" && ![...this.unserved.values()].includes(role);
  }

  submit(role: Role, id: number, task: Uint8Array, worker?: string): void {
    if (!this.hasRoom(role, worker)) throw new Error(`There is no room for a ${role} task.`);
    const seat = this.freeSeat(role, worker);
    if (!seat) return void this.unserved.set(id, role);
    seat.awaited = id;
    for (const delay of this.network.carry(task)) {
      this.clock.after(delay, () => seat.inbox.push({ id, task }) === 1 && this.work(seat));
    }
  }

  overdue(id: number): void {
    this.release(id);
  }

  finish(id: number): void {
    this.release(id);
  }

  cancel(id: number): void {
    this.release(id);
  }

  async close(): Promise<void> {
    this.host = undefined;
    await Promise.all(this.seats.splice(0).map(({ worker }) => worker.close()));
  }

  private release(id: number): void {
    this.unserved.delete(id);
    for (const seat of this.seats) if (seat.awaited === id) seat.awaited = undefined;
  }

  /** As on threads, the local search goes to the last worker that is free, and all else to the first. */
  private freeSeat(role: Role, name?: string): Seat | undefined {
    const fits = ({ worker, awaited, inbox }: Seat): boolean =>
      awaited === undefined &&
      inbox.length === 0 &&
      worker.roles.includes(role) &&
      (name ?? worker.name) === worker.name;
    return role === "heuristic" ? this.seats.findLast(fits) : this.seats.find(fits);
  }

  private async work(seat: Seat): Promise<void> {
    const { host, clock, network } = this;
    if (!host || !this.seats.includes(seat)) return;
    const spent = { working: 0, waiting: 0 };
    const travel = (message: Uint8Array): Uint8Array => {
      const delay = network.carry(message).at(0);
      if (delay === undefined) throw new LinkLost("A message was lost.");
      spent.waiting += delay;
      return message;
    };
    const link: Link = {
      graph: async () => host.graph,
      ask: async (query) => travel(host.answer(travel(query))),
      report: (report) => {
        spent.working = Report.decode(report).seconds;
        for (const delay of network.carry(report)) {
          clock.after(spent.working + spent.waiting + delay, () => this.seats.includes(seat) && host.receive(report));
        }
      },
    };
    try {
      await seat.worker.run(seat.inbox[0].task, link);
    } catch (error) {
      if (!(error instanceof LinkLost)) host.fail(error as Error);
    }
    clock.after(spent.working + spent.waiting, () => {
      seat.inbox.shift();
      host.changed();
      return seat.inbox.length > 0 && this.work(seat);
    });
  }
}
