import { isNodeRole } from "../../proto/operations.js";
import type { Bus, Capacity, Log, NodeRole, Role, RunHost } from "../bus.js";
import { Connection } from "./connection.js";
import { lastingFailure, RETRY_MILLISECONDS } from "./failures.js";
import { keys, subjects, type TaskAddress } from "./names.js";
import { Announcement, Roster, type RunEntry, warnOfOtherVersions } from "./presence.js";
import { serveRun } from "./run-endpoint.js";
import type { StatusBoard } from "./run-status.js";
import type { AccessOptions } from "./settings.js";
import { Stores } from "./stores.js";
import { TaskQueue } from "./task-queue.js";
import { oneAtATime, pause, reasonOf, whileLeaving } from "./waiting.js";

const UPKEEP_MILLISECONDS = 15_000;
const CHECK_MILLISECONDS = 1000;
/** A node acknowledges a task as it sends the report, so after one miss that may still be on its way. */
const MISSES_TO_REQUEUE = 2;
/** Tasks allowed beyond the live workers, as a share of them. An autoscaler sees these as the backlog. */
const BACKLOG_SHARE = 0.25;

interface Outstanding {
  readonly address: TaskAddress;
  readonly task: Uint8Array;
  /** Resolves when the task is in the queue, or no longer wanted. */
  queued?: Promise<void>;
  /** How often the queue has taken it. */
  copies: number;
  /** The checks in a row that did not find it there. */
  misses: number;
}

interface OpenRun {
  readonly host: RunHost;
  readonly announcement: Announcement;
  readonly stopServing: () => void;
}

/** A coordinator's end of the cluster. It has room only for the nodes' roles. */
export class NatsBus implements Bus {
  readonly lossy = true;
  private readonly connection: Connection;
  private readonly queue: TaskQueue;
  private readonly roster: Roster;
  private readonly outstanding = new Map<number, Outstanding>();
  /** The outstanding tasks that are not overdue. */
  private readonly takingRoom: Record<NodeRole, Set<number>> = {
    separator: new Set(),
    heuristic: new Set(),
    branch: new Set(),
  };
  private run: OpenRun | undefined;
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly stores: Stores,
    private readonly runName: string | undefined,
    private readonly board: StatusBoard,
    private readonly ending: AbortSignal | undefined,
  ) {
    this.connection = stores.connection;
    this.queue = new TaskQueue(stores);
    this.roster = new Roster(stores, () => this.run?.host.changed());
  }

  static async connect(
    options: AccessOptions & { run?: string },
    board: StatusBoard,
    log: Log,
    ending?: AbortSignal,
  ): Promise<NatsBus> {
    return new NatsBus(
      await Stores.open(await Connection.open(options, "coordinator", log)),
      options.run,
      board,
      ending,
    );
  }

  get online(): boolean {
    return this.connection.online;
  }

  async open(host: RunHost): Promise<void> {
    if (this.closing) return;
    const { stores, connection } = this;
    const entry = (): RunEntry => ({ name: this.runName, status: this.board.read() });
    const announcement = new Announcement(stores, keys.run(host.session), entry, (error) => host.fail(error));
    const stopServing = serveRun(connection, host, (id) => this.outstanding.get(id)?.task);
    this.run = { host, announcement, stopServing };
    void connection.lost.then((error) => this.run?.host.fail(error));
    connection.every(UPKEEP_MILLISECONDS, () => void stores.repair().then(stores.spread));
    const requeueLost = oneAtATime(() => this.requeueLost(host.session));
    connection.every(CHECK_MILLISECONDS, () => void requeueLost());
    void stores.spread();
    warnOfOtherVersions(connection, "node");
    await Promise.all([announcement.start(), this.roster.start()]);
  }

  capacity(role: Role): Capacity {
    const workers = isNodeRole(role) ? this.roster.workers(role) : 0;
    return { workers, dedicated: workers };
  }

  hasRoom(role: Role): boolean {
    if (!isNodeRole(role) || !this.run) return false;
    const workers = this.roster.workers(role);
    // A waiting task lets an autoscaler start the first node. Subtrees never wait: the coordinator can do them.
    if (workers === 0) return role !== "branch" && this.takingRoom[role].size === 0;
    return this.takingRoom[role].size < workers + Math.ceil(workers * BACKLOG_SHARE);
  }

  submit(role: Role, id: number, task: Uint8Array): void {
    if (!isNodeRole(role) || !this.run) return;
    const entry: Outstanding = { address: { role, session: this.run.host.session, id }, task, copies: 0, misses: 0 };
    this.outstanding.set(id, entry);
    this.takingRoom[role].add(id);
    entry.queued = this.enqueue(entry);
  }

  overdue(id: number): void {
    const entry = this.outstanding.get(id);
    if (entry) this.takingRoom[entry.address.role].delete(id);
  }

  finish(id: number): void {
    this.overdue(id);
    this.outstanding.delete(id);
  }

  cancel(id: number): void {
    const entry = this.outstanding.get(id);
    if (!entry) return;
    this.connection.publish(subjects.cancel(entry.address.role, entry.address.session, id));
    void this.unqueue(entry);
  }

  close(): Promise<void> {
    this.closing ??= this.leave();
    return this.closing;
  }

  private async enqueue(entry: Outstanding): Promise<void> {
    const { address, task } = entry;
    const { connection } = this;
    // An overdue task has a successor, so it need not be tried again.
    while (this.takingRoom[address.role].has(address.id) && this.run && !connection.closed.aborted) {
      try {
        if (connection.online) {
          await this.queue.add(address, task, entry.copies);
          entry.copies++;
          return;
        }
      } catch (error) {
        const lasting = lastingFailure(connection, error);
        if (lasting) return this.run?.host.fail(lasting);
        connection.log.debug({ task: address.id, reason: reasonOf(error) }, "could not queue a task");
        void this.stores.repair();
      }
      await pause(RETRY_MILLISECONDS, connection.closed);
    }
  }

  private async unqueue({ address, queued }: Outstanding): Promise<void> {
    this.finish(address.id);
    try {
      await queued;
      if (this.connection.online) await this.queue.remove(address);
    } catch (error) {
      this.connection.log.debug({ task: address.id, reason: reasonOf(error) }, "could not remove a task");
    }
  }

  /**
   * A task leaves the queue unanswered if its report is lost, if it expires, or if the server loses its data.
   * The coordinator would reissue it, but after a long wait for nodes its next try may be hours away.
   */
  private async requeueLost(session: string): Promise<void> {
    const isWanted = ({ address }: Outstanding): boolean => this.takingRoom[address.role].has(address.id);
    const expected = [...this.outstanding.values()].filter((entry) => entry.copies > 0 && isWanted(entry));
    if (expected.length === 0 || !this.connection.online) return;
    const present = await this.queue.tasksOf(session).catch(() => undefined);
    if (!present) return;
    const ids = new Set(present.map(({ id }) => id));
    for (const entry of expected.filter(isWanted)) {
      entry.misses = ids.has(entry.address.id) ? 0 : entry.misses + 1;
      if (entry.misses < MISSES_TO_REQUEUE) continue;
      this.connection.log.debug({ task: entry.address.id }, "queueing a lost task again");
      entry.misses = 0;
      entry.queued = this.enqueue(entry);
      await entry.queued;
    }
  }

  private async leave(): Promise<void> {
    const { run, connection } = this;
    this.run = undefined;
    if (run && connection.online) {
      await whileLeaving(this.clear(run), this.ending).catch((error) =>
        connection.log.warn({ reason: reasonOf(error) }, "could not clear the run from NATS; what is left will expire"),
      );
    }
    await connection.close();
  }

  private async clear({ host, announcement, stopServing }: OpenRun): Promise<void> {
    stopServing();
    this.connection.publish(subjects.ended(host.session));
    const clearTasks = async (): Promise<void> => {
      await Promise.all([...this.outstanding.values()].map((entry) => entry.queued));
      await this.queue.removeRun(host.session);
    };
    await Promise.all([clearTasks(), announcement.withdraw()]);
  }
}
