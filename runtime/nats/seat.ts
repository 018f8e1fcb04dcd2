import { hostname } from "node:os";
import type { JsMsg } from "nats";
import { isOutOfMemory } from "../../core/errors.js";
import { decode, encode, PROTOCOL, RejectedMessage, Report, Task } from "../../proto/index.js";
import { LinkLost, type Log } from "../bus.js";
import type { TaskThread } from "../threads/task-thread.js";
import { parseTaskAddress, type TaskAddress } from "./names.js";
import type { RunLink } from "./run-link.js";
import { ACK_WAIT_MILLISECONDS } from "./stores.js";
import { reasonOf } from "./waiting.js";

const MOST_DELIVERIES = 3;

export type Performer = Pick<TaskThread, "name" | "run" | "stop" | "forget">;

/** What a seat needs from its node. */
export interface SeatOwner {
  readonly log: Log;
  readonly draining: AbortSignal;
  link(session: string): Promise<RunLink | undefined>;
  isWanted(address: TaskAddress): boolean;
}

/** One thread of a node. It sees each task that it is given through to its acknowledgement. */
export class Seat {
  tasksDone = 0;
  secondsWorked = 0;
  /** The task that the thread has. */
  private running: TaskAddress | undefined;
  /** Forgetting waits for that task, which still uses what the thread keeps for its run. */
  private runEnded = false;

  constructor(
    readonly thread: Performer,
    private readonly owner: SeatOwner,
  ) {}

  get busy(): boolean {
    return this.running !== undefined;
  }

  cancel({ session, id }: TaskAddress): void {
    if (this.running?.session === session && this.running.id === id) this.thread.stop();
  }

  /** Stops the run's task, if the thread has one, and frees what the thread keeps for the run. */
  forget(session: string): void {
    if (this.running?.session === session) {
      this.runEnded = true;
      this.thread.stop();
    } else this.thread.forget(session);
  }

  /** Rejects only if the connection has closed. */
  async handle(message: JsMsg): Promise<void> {
    const { log } = this.owner;
    const heartbeat = setInterval(() => keepClaim(message), ACK_WAIT_MILLISECONDS / 4);
    try {
      await this.perform(message);
    } catch (error) {
      const fields = { task: message.subject, worker: this.thread.name, reason: reasonOf(error) };
      if (error instanceof LinkLost) log.info(fields, "dropped a task");
      else if ((error as Error).name === "RejectedMessage") log.warn(fields, "dropped a malformed task");
      else {
        log.error({ ...fields, stack: (error as Error).stack }, "a task killed its worker");
        message.nak();
        return;
      }
    } finally {
      clearInterval(heartbeat);
    }
    // Also for a task that is given up: servers before 2.10 keep a terminated message in a work queue.
    message.ack();
  }

  private async perform(message: JsMsg): Promise<void> {
    const address = parseTaskAddress(message.subject);
    if (!address) throw new RejectedMessage("the subject names no task");
    const link = await this.owner.link(address.session);
    if (!link) throw new LinkLost("the coordinator is gone");
    if (message.info.deliveryCount > MOST_DELIVERIES) return this.giveUp(address, link);

    // A view would take the client's whole read buffer along to the thread.
    const task = message.data.length > 0 ? new Uint8Array(message.data) : await link.task(address.id);
    const { session, id } = decode(Task, task);
    if (session !== address.session || id !== address.id) throw new RejectedMessage("the subject is another task's");
    if (!this.owner.isWanted(address)) return;

    this.running = address;
    const started = performance.now();
    this.owner.log.debug({ session, task: id, worker: this.thread.name }, "took a task");
    try {
      const done = this.thread.run(task, link);
      if (this.owner.draining.aborted) this.thread.stop();
      await done;
      await link.flush();
      this.tasksDone++;
      this.owner.log.debug({ session, task: id, worker: this.thread.name }, "finished a task");
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      this.reportShortage(address, link, `On ${hostname()}: ${error.message}`);
    } finally {
      if (this.runEnded) this.thread.forget(session);
      this.secondsWorked += (performance.now() - started) / 1000;
      this.running = undefined;
      this.runEnded = false;
    }
  }

  private giveUp({ role, session, id }: TaskAddress, link: RunLink): void {
    const outOfMemory =
      `A ${role} task keeps killing its workers: ${MOST_DELIVERIES} took it and none finished it. ` +
      `See the ${role} nodes' logs, and check that they have enough memory.`;
    this.reportShortage({ role, session, id }, link, outOfMemory);
  }

  private reportShortage({ session, id }: TaskAddress, link: RunLink, outOfMemory: string): void {
    this.owner.log.error({ session, task: id }, outOfMemory);
    const header = { protocol: PROTOCOL, session, task: id, worker: this.thread.name };
    link.report(encode(Report, new Report({ ...header, outOfMemory })));
  }
}

function keepClaim(message: JsMsg): void {
  try {
    message.working();
  } catch {
    // The connection has closed for good, and the node is about to end.
  }
}
