import type { OrderedGraph } from "../core/graph/ordered.js";
import type { Role } from "../proto/operations.js";

export type { NodeRole, Role } from "../proto/operations.js";

/** The part of a pino logger that the roles use. */
export type Log = Record<"debug" | "info" | "warn" | "error", (fields: object, message: string) => void>;

export const SILENT: Log = { debug() {}, info() {}, warn() {}, error() {} };

/** The coordinator, as its bus sees it. Every call comes on the thread that opened the bus. */
export interface RunHost {
  /** 16 hexadecimal digits, new for each life of a coordinator. */
  readonly session: string;
  readonly graph: OrderedGraph;
  /** Takes an encoded Report. It may be late, repeated or garbled; this never throws. */
  receive(report: Uint8Array): void;
  /** Gives the encoded Reply to an encoded Query, or throws a `RejectedMessage`. */
  answer(query: Uint8Array): Uint8Array;
  /** There may be room for another task, or nodes have come or gone. */
  changed(): void;
  /** A node is fetching the graph. */
  uploading?(progress: { readonly share: number; readonly bytes: number }): void;
  /** The run cannot go on. */
  fail(error: Error): void;
}

export interface Capacity {
  /** Live workers that take the role's tasks. */
  readonly workers: number;
  /** Those of them that take no others, so that using them delays nothing. */
  readonly dedicated: number;
}

/** Carries one run's encoded messages. Delivery is not promised: the coordinator reissues what stays unanswered. */
export interface Bus {
  /** Whether a task or its report can get lost. If not, none is ever reissued. */
  readonly lossy: boolean;
  open(host: RunHost): Promise<void>;
  capacity(role: Role): Capacity;
  /** Whether tasks can be sent to this one worker, which then stays for the whole run. Only such a one may be named below. */
  reaches?(worker: string): boolean;
  hasRoom(role: Role, worker?: string): boolean;
  /** Call only while there is room. */
  submit(role: Role, id: number, task: Uint8Array, worker?: string): void;
  /** The task is late. It stays valid, but takes up no room any more. */
  overdue(id: number): void;
  /** The task has been answered. */
  finish(id: number): void;
  /** The task is no longer wanted: takes it out of the queue, or stops the worker that has it. */
  cancel(id: number): void;
  /** Releases every thread and all that the run left on the bus. Safe to call twice, and before `open`. */
  close(): Promise<void>;
}

/** A worker's way back to the coordinator of the task in hand. */
export interface Link {
  report(report: Uint8Array): void;
  ask(query: Uint8Array): Promise<Uint8Array>;
  /** It has the level's core at least. Later calls fill the same memory further. */
  graph(name: string, level: number): Promise<OrderedGraph>;
}

/** The link could not answer, as when the coordinator is gone. The task is dropped; the worker is sound. */
export class LinkLost extends Error {
  override readonly name = "LinkLost";
}

/** The cluster cannot be reached, or refuses the credentials. */
export class ClusterError extends Error {
  override readonly name = "ClusterError";
}
