import type { Report, Task } from "../../proto/index.js";
import type { Role } from "../../runtime/bus.js";

export type Work = Pick<
  Task.$Properties,
  "battery" | "separate" | "pack" | "improve" | "relax" | "explore" | "trim" | "floor"
>;

/** Work that is sent, as often as it takes, until a report on it is accepted or it is no longer wanted. */
export interface Job {
  readonly role: Role;
  readonly work: Work;
  readonly seconds: number;
  /** The only worker that may do it. The bus must reach that one. */
  readonly worker?: string;
  wanted(): boolean;
  /** Takes the last report, once. If this throws a `RejectedMessage` or a `ProofError`, it must change nothing. */
  accept(report: Report): void;
}

export type Room = (role: Role, worker?: string) => boolean;

/** Asked for work whenever a worker is free, so that each job is made from the latest bounds. */
export interface Source {
  /** Its share of the workers' time, when others want them too. */
  readonly weight: number;
  /** A job for a role that has room, if there is one to do now. */
  next(room: Room): Job | undefined;
}
