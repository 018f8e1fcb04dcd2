import type { Consumer, JsMsg } from "nats";
import type { NodeRole } from "../bus.js";
import { parseTaskAddress, subjects, TASK_STREAM, type TaskAddress } from "./names.js";
import { deleteMessage } from "./objects.js";
import { fitsOneMessage } from "./parts.js";
import type { Stores } from "./stores.js";
import { countsIn, ifFound } from "./streams.js";

/** A pull that a failed server took with it is made again after this long. */
const PULL_MILLISECONDS = 2000;

/** The work-queue stream, from both ends. Any method may reject while JetStream is away. */
export class TaskQueue {
  private readonly consumers = new Map<NodeRole, Consumer>();

  constructor(private readonly stores: Stores) {}

  /**
   * Adding the same copy twice queues it once. A task that is too large is queued empty, and whoever takes it asks the
   * coordinator for the rest: parts in a shared queue would go to different nodes.
   */
  async add({ role, session, id }: TaskAddress, task: Uint8Array, copy: number): Promise<void> {
    const body = fitsOneMessage(task, this.stores.connection.maxPayload) ? task : undefined;
    await this.stores.jetStream.publish(subjects.task(role, session, id), body, { msgID: `${session}.${id}.${copy}` });
  }

  /** The run's tasks that are waiting, or taken and not yet acknowledged. */
  async tasksOf(session: string): Promise<TaskAddress[]> {
    const counts = await countsIn(this.stores.manager, TASK_STREAM, subjects.task("*", session, "*"));
    return Object.keys(counts).flatMap((subject) => parseTaskAddress(subject) ?? []);
  }

  /** Goes by subject, since a stream that was made again gives old sequence numbers to other runs' tasks. */
  async remove({ role, session, id }: TaskAddress): Promise<void> {
    const { manager } = this.stores;
    const wanted = { last_by_subj: subjects.task(role, session, id) };
    const message = await ifFound(manager.streams.getMessage(TASK_STREAM, wanted));
    if (message) await deleteMessage(manager, TASK_STREAM, message.seq);
  }

  async removeRun(session: string): Promise<void> {
    await Promise.all((await this.tasksOf(session)).map((address) => this.remove(address)));
  }

  /** Waits on the server for one task. Gives nothing if none comes soon, or once the signal aborts. */
  async take(role: NodeRole, signal: AbortSignal): Promise<JsMsg | undefined> {
    const consumer = this.consumers.get(role) ?? (await this.stores.jetStream.consumers.get(TASK_STREAM, role));
    this.consumers.set(role, consumer);
    if (signal.aborted) return undefined;
    const pull = await consumer.fetch({ max_messages: 1, expires: PULL_MILLISECONDS });
    const stop = (): void => pull.stop();
    signal.addEventListener("abort", stop);
    try {
      for await (const message of pull) return message;
      return undefined;
    } finally {
      signal.removeEventListener("abort", stop);
      stop();
    }
  }
}
