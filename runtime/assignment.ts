import type { ProofPiece } from "../core/certificate/proof.js";
import type { CliqueList } from "../core/graph/cliques.js";
import type { Control } from "../core/kernel/control.js";
import type { Workspace } from "../core/workspace.js";
import type { Candidate } from "../proto/index.js";
import type { Answer, Operation, Request } from "../proto/operations.js";

/** State that a role keeps between the tasks of a run. */
export type Kept<State extends object> = new (workspace: Workspace) => State;

/** A task in hand, as a handler sees it. Its time is up when `shouldPause` says so. */
export interface Assignment extends Workspace, Control {
  /** A task begins with the core of the lowest level that its request names. This fetches more. */
  fetchCore(level: number): Promise<void>;
  /** The run's one instance of the class on this worker. Its `dispose`, if it has one, is called when the run ends. */
  kept<State extends object>(kind: Kept<State>): State;
  /**
   * The cuts that have entered the pool since this reader last asked, among the first so many vertices: by default
   * those that the kernel has room for. The next call overwrites them. After its first call, a reader may ask for only
   * the `newest` so many numbers.
   */
  newCuts(reader: object, limits?: { vertices?: number; newest?: number }): Promise<CliqueList>;
  /** The `newest` so many of the pool's leaves for a level that have entered since this reader last asked about it. */
  newLeaves(reader: object, level: number, newest: number): Promise<ProofPiece[]>;
  /** Sends cuts, and perhaps a better policy, ahead of the last report. */
  stream(cuts: CliqueList, candidate?: Candidate): void;
}

/** The content of a task's last report. */
export interface Outcome<Content> {
  readonly answer: Content;
  readonly cuts?: CliqueList;
}

export type Handler<O extends Operation> = (
  request: Request<O>,
  assignment: Assignment,
) => Outcome<Answer<O>> | Promise<Outcome<Answer<O>>>;

export type Handlers = { readonly [O in Operation]: Handler<O> };
