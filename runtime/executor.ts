import { type CliqueList, keepWithin } from "../core/graph/cliques.js";
import { hasArrived } from "../core/graph/ordered.js";
import { capacityFor } from "../core/kernel/capacity.js";
import type { Kernel } from "../core/kernel/kernel.js";
import type { Meter } from "../core/meter.js";
import { PARAMETERS } from "../core/parameters.js";
import type { Follower } from "../core/problems/follower.js";
import { type Workspace, workspaceFor } from "../core/workspace.js";
import * as proto from "../proto/index.js";
import { lowestLevelOf, OPERATIONS, type Operation } from "../proto/operations.js";
import { decodePiece } from "../proto/pieces.js";
import { needsWholeGraph, problemFrom } from "../proto/setup.js";
import { checkRequest, required } from "../proto/validate.js";
import type { Assignment, Handler, Handlers, Kept } from "./assignment.js";
import { type Link, LinkLost } from "./bus.js";
import { Inbox } from "./inbox.js";

/** A worker keeps the graphs and models of this many runs, the ones that it served last. */
export const RUNS_KEPT = 4;
/** Counted each time that a task asks whether its time is up, so that no loop can wait for a meter that stands still. */
const NANOSECONDS_A_POLL = 5000;

/** A run as one worker knows it. */
class ServedRun {
  /** The next batch of the pool, for each reader that keeps a copy. */
  readonly poolCursors = new WeakMap<object, number>();
  /** The next leaf of the pool, for the level that each reader last asked about. */
  readonly leafCursors = new WeakMap<object, { level: number; first: number }>();
  private readonly states = new Map<Kept<object>, { dispose?(): void }>();

  constructor(
    readonly workspace: Workspace,
    private readonly graphName: string,
  ) {}

  /** False if the node has dropped this copy of the graph, and filled a new one. */
  async fetchCore(level: number, link: Link): Promise<boolean> {
    const { graph } = this.workspace.problem;
    if (!hasArrived(graph, level)) await link.graph(this.graphName, level);
    return hasArrived(graph, level);
  }

  kept<State extends object>(kind: Kept<State>): State {
    if (!this.states.has(kind)) this.states.set(kind, new kind(this.workspace));
    return this.states.get(kind) as State;
  }

  /** HiGHS's memory is not garbage collected. */
  dispose(): void {
    for (const state of this.states.values()) state.dispose?.();
  }
}

async function ask(link: Link, subject: proto.Query.$Properties): Promise<proto.Reply> {
  const query = new proto.Query({ ...subject, protocol: proto.PROTOCOL });
  return proto.decode(proto.Reply, await link.ask(proto.encode(proto.Query, query)));
}

/** One worker. It does tasks of any role and any run, one at a time, blocking its thread. */
export class Executor {
  private readonly runs = new Map<string, ServedRun>();
  private readonly inbox = new Inbox();

  constructor(
    readonly name: string,
    private readonly handlers: Handlers,
    private readonly meter: Meter,
    private readonly parameters = PARAMETERS,
  ) {}

  /** Resolves when the task's last report has gone to the link. Throws a `RejectedMessage` for a malformed task. */
  async run(bytes: Uint8Array, link: Link, shouldStop: () => boolean = () => false): Promise<void> {
    const { meter } = this;
    const task = proto.decode(proto.Task, bytes);
    const operation = required(task.operation, "operation");
    const request = required(task[operation], "request");
    const run = await this.runOf(task.session, link);
    const fetchCore = async (level: number): Promise<void> => {
      if (await run.fetchCore(level, link)) return;
      this.forget(task.session);
      throw new LinkLost("the node has made room for another graph, and sets this run up again");
    };
    await fetchCore(lowestLevelOf(operation, request));
    checkRequest(request, run.workspace.problem);
    const started = meter.seconds;
    const send = (content: proto.Report.$Properties, cuts?: CliqueList): void => {
      const header = { protocol: proto.PROTOCOL, session: task.session, task: task.id, worker: this.name };
      const fields = { ...header, ...content, seconds: meter.seconds - started, cuts: cuts && proto.toBytes(cuts) };
      link.report(proto.encode(proto.Report, new proto.Report(fields)));
    };
    const assignment: Assignment = {
      problem: run.workspace.problem,
      parameters: this.parameters,
      meter,
      seed: run.workspace.seed,
      get kernel(): Kernel {
        return run.workspace.kernel;
      },
      get follower(): Follower {
        return run.workspace.follower;
      },
      shouldStop,
      shouldPause: () => {
        meter.count(NANOSECONDS_A_POLL);
        return meter.seconds - started > task.seconds || shouldStop();
      },
      fetchCore,
      kept: (kind) => run.kept(kind),
      newCuts: async (reader, { vertices = capacityFor(run.workspace.problem.graph).vertices, newest = 0 } = {}) =>
        keepWithin(await this.catchUp(run, reader, { end: task.poolBatches, newest }, link), vertices),
      newLeaves: async (reader, level, newest) => {
        const cursor = run.leafCursors.get(reader);
        const first = cursor?.level === level ? cursor.first : 0;
        if (first >= task.poolLeaves) return [];
        const reply = await ask(link, { leaves: new proto.LeavesWanted({ first, level }), newest });
        run.leafCursors.set(reader, { level, first: reply.poolNext });
        return reply.leaves.map(decodePiece);
      },
      stream: (cuts, candidate) => send({ candidate }, cuts),
    };
    const { answer, cuts } = await (this.handlers[operation] as Handler<Operation>)(request, assignment);
    send({ [OPERATIONS[operation].answer]: answer }, cuts);
  }

  /** Frees what the worker keeps for a run. */
  forget(session: string): void {
    this.runs.get(session)?.dispose();
    this.runs.delete(session);
  }

  private async catchUp(
    { poolCursors }: ServedRun,
    reader: object,
    { end, newest }: { end: number; newest: number },
    link: Link,
  ): Promise<CliqueList> {
    const batches: Uint8Array[] = [];
    let cursor = poolCursors.get(reader) ?? 0;
    while (cursor < end) {
      const reply = await ask(link, { poolFrom: cursor, newest: poolCursors.has(reader) ? newest : 0 });
      if (reply.poolNext <= cursor) break;
      batches.push(reply.cuts);
      cursor = reply.poolNext;
    }
    const cuts = this.inbox.join(batches);
    poolCursors.set(reader, cursor);
    return cuts;
  }

  private async runOf(session: string, link: Link): Promise<ServedRun> {
    const run = this.runs.get(session) ?? (await this.setUp(link));
    this.runs.delete(session);
    this.runs.set(session, run);
    for (const oldest of [...this.runs.keys()].slice(0, -RUNS_KEPT)) this.forget(oldest);
    return run;
  }

  private async setUp(link: Link): Promise<ServedRun> {
    const setup = required((await ask(link, { setup: true })).setup, "setup");
    const graph = await link.graph(setup.graph, needsWholeGraph(setup) ? 0 : Infinity);
    // Workers must not all make the same random choices.
    const seed = [...this.name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), setup.seed);
    return new ServedRun(workspaceFor(problemFrom(setup, graph), this.parameters, this.meter, seed), setup.graph);
  }
}
