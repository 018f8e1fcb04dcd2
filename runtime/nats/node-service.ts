import { setMaxListeners } from "node:events";
import type { Log, NodeRole } from "../bus.js";
import { Connection } from "./connection.js";
import { RETRY_MILLISECONDS } from "./failures.js";
import { GraphCache } from "./graph-cache.js";
import { keys, parseTaskAddress, subjects, type TaskAddress } from "./names.js";
import { Announcement, type NodeEntry, warnOfOtherVersions } from "./presence.js";
import type { RunLink } from "./run-link.js";
import { type Performer, Seat, type SeatOwner } from "./seat.js";
import { ServedRuns } from "./served-runs.js";
import type { AccessOptions } from "./settings.js";
import { Stores } from "./stores.js";
import { TaskQueue } from "./task-queue.js";
import { pause, reasonOf, within } from "./waiting.js";

/** A task that ignores its stop flag for this long is left to another node. */
const DRAIN_MILLISECONDS = 10_000;
const REMEMBERED_CANCELLATIONS = 4096;

export interface NodeIdentity {
  readonly role: NodeRole;
  /** Unique in the cluster: letters, digits and hyphens. */
  readonly id: string;
  readonly threads: readonly Performer[];
  /** What a graph that is no longer in use may take. */
  readonly spareBytes?: number;
}

/** A node's end of the cluster: it takes its role's tasks, of any run, whenever one of its threads is idle. */
export class NodeService implements SeatOwner {
  readonly log: Log;
  private readonly drainer = new AbortController();
  private readonly role: NodeRole;
  private readonly seats: Seat[];
  private readonly graphs: GraphCache;
  private readonly runs: ServedRuns;
  private readonly queue: TaskQueue;
  private readonly announcement: Announcement;
  /** A cancellation can overtake its task. */
  private readonly cancelled = new Set<string>();

  private constructor(
    private readonly stores: Stores,
    { role, id, threads, spareBytes = Infinity }: NodeIdentity,
  ) {
    this.graphs = new GraphCache(spareBytes);
    this.log = stores.connection.log;
    this.role = role;
    this.seats = threads.map((thread) => new Seat(thread, this));
    this.runs = new ServedRuns(stores, this.graphs, role, (session) => this.forget(session));
    this.queue = new TaskQueue(stores);
    this.announcement = new Announcement(stores, keys.node(role, id), () => this.load);
    setMaxListeners(0, this.draining);
    stores.connection.listen(subjects.cancel(role, "*", "*"), ({ subject }) => this.cancel(subject));
    warnOfOtherVersions(stores.connection, "coordinator");
  }

  /** Resolves once coordinators can see the node. The threads stay the caller's to close. */
  static async join(options: AccessOptions, identity: NodeIdentity, log: Log): Promise<NodeService> {
    const node = new NodeService(await Stores.open(await Connection.open(options, identity.role, log)), identity);
    await node.announcement.start();
    return node;
  }

  get load(): NodeEntry {
    return {
      workers: this.seats.length,
      busy: this.seats.filter((seat) => seat.busy).length,
      tasks: this.seats.reduce((sum, seat) => sum + seat.tasksDone, 0),
    };
  }

  get secondsWorked(): number {
    return this.seats.reduce((sum, seat) => sum + seat.secondsWorked, 0);
  }

  get online(): boolean {
    return this.stores.connection.online;
  }

  get draining(): AbortSignal {
    return this.drainer.signal;
  }

  /** Works until the signal aborts, then drains. Throws a `ClusterError` if the cluster shuts the node out. */
  async serve(signal: AbortSignal): Promise<void> {
    const { connection } = this.stores;
    const working = Promise.all(this.seats.map((seat) => this.work(seat)));
    const stopped = new Promise<undefined>((resolve) => {
      if (signal.aborted) resolve(undefined);
      signal.addEventListener("abort", () => resolve(undefined), { once: true });
    });
    const failure = await Promise.race([stopped, connection.lost]);

    this.log.info({}, "draining");
    this.drainer.abort();
    for (const { thread } of this.seats) thread.stop();
    // If this fails the key expires.
    const withdrawn = connection.online ? this.announcement.withdraw().catch(() => undefined) : undefined;
    await within(DRAIN_MILLISECONDS, Promise.all([working, withdrawn])).catch(() =>
      this.log.warn({}, "a task did not stop; another node will get it"),
    );
    await Promise.all([connection.close(), this.graphs.close()]);
    if (failure) throw failure;
  }

  link(session: string): Promise<RunLink | undefined> {
    return this.runs.link(session);
  }

  isWanted({ session, id }: TaskAddress): boolean {
    return this.runs.has(session) && !this.cancelled.has(`${session}.${id}`);
  }

  private async work(seat: Seat): Promise<void> {
    while (!this.draining.aborted) {
      try {
        const message = await this.queue.take(this.role, this.draining);
        if (message) await seat.handle(message);
      } catch (error) {
        this.log.debug({ reason: reasonOf(error) }, "could not take a task");
        void this.stores.repair();
        await pause(RETRY_MILLISECONDS, this.draining);
      }
    }
  }

  private cancel(subject: string): void {
    const address = parseTaskAddress(subject);
    if (!address) return;
    this.cancelled.add(`${address.session}.${address.id}`);
    const [oldest] = this.cancelled;
    if (this.cancelled.size > REMEMBERED_CANCELLATIONS) this.cancelled.delete(oldest);
    for (const seat of this.seats) seat.cancel(address);
  }

  private forget(session: string): void {
    for (const seat of this.seats) seat.forget(session);
  }
}
