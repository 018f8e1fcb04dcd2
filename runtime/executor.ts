import { BranchNode } from "../branch-node/branch-node.js";
import { RootSolver } from "../coordinator/master/root.js";
import { runBattery } from "../coordinator/methods/clique-inter/battery-task.js";
import { separateByIlp } from "../coordinator/methods/clique-inter/separate-ilp.js";
import { ThetaNode } from "../coordinator/methods/clique-inter/theta-node.js";
import type { CliqueList } from "../core/graph/cliques.js";
import { Kernel } from "../core/kernel/kernel.js";
import { HeuristicNode } from "../heuristic-node/heuristic-node.js";
import * as proto from "../proto/index.js";
import { checkTask } from "../proto/validate.js";
import { pack } from "../separator-node/pack.js";
import { separate } from "../separator-node/separate.js";
import { trim } from "../separator-node/trim.js";
import type { Assignment, Outcome } from "./assignment.js";
import type { Link } from "./bus.js";
import { Inbox } from "./inbox.js";

/** A worker keeps the graphs and models of this many runs, the ones that it served last. */
const RUNS_KEPT = 4;

/** What one worker holds for one run. */
class Workspace {
  /** The next batch of the pool, for each kind of work that keeps a copy. */
  readonly poolCursors = new Map<string | undefined, number>();
  private heuristic: HeuristicNode | undefined;
  private root: RootSolver | undefined;
  private theta: ThetaNode | undefined;
  private branch: BranchNode | undefined;

  constructor(readonly kernel: Kernel) {}

  async perform(task: proto.Task, assignment: Assignment): Promise<Outcome> {
    const { kernel } = this;
    kernel.control = assignment;
    kernel.exports.expectManyLevels(task.separate?.goal !== proto.Separate.Goal.LARGEST && !task.pack);
    if (task.separate?.ilp) return separateByIlp(kernel, task.separate);
    if (task.battery) return runBattery(kernel, task.battery);
    if (task.relax?.theta || task.explore?.theta) {
      this.theta ??= new ThetaNode(kernel);
      return this.theta.perform(task, assignment);
    }
    if (task.separate) return separate(kernel, task.separate);
    if (task.pack) return pack(kernel, task.pack, task.floor);
    if (task.trim) return trim(kernel, task.trim);
    if (task.improve) {
      this.heuristic ??= new HeuristicNode(kernel);
      return this.heuristic.improve(task.improve, assignment);
    }
    if (task.relax) {
      this.root ??= new RootSolver(kernel);
      return this.root.relax(task.relax, assignment);
    }
    if (task.explore) {
      this.branch ??= new BranchNode(kernel);
      return this.branch.explore(task.explore, assignment);
    }
    throw new proto.RejectedMessage("the task holds no work");
  }

  /** HiGHS's memory is not garbage collected. */
  dispose(): void {
    this.root?.dispose();
    this.branch?.dispose();
    this.theta?.dispose();
  }
}

async function ask(link: Link, subject: proto.Query.$Properties): Promise<proto.Reply> {
  const query = new proto.Query({ ...subject, protocol: proto.PROTOCOL });
  return proto.decode(proto.Reply, await link.ask(proto.encode(proto.Query, query)));
}

/** Does tasks of any role and any run, one at a time, blocking its thread. */
export class Executor {
  private readonly workspaces = new Map<string, Workspace>();
  private readonly inbox = new Inbox();

  constructor(private readonly worker: string) {}

  async execute(bytes: Uint8Array, link: Link, shouldStop: () => boolean): Promise<void> {
    const task = proto.decode(proto.Task, bytes);
    const workspace = await this.workspaceFor(task.session, link);
    checkTask(task, workspace.kernel.graph.vertices);
    const started = performance.now();
    const send = ({ cuts, ...content }: Outcome & { candidate?: proto.Candidate }): void => {
      const header = { protocol: proto.PROTOCOL, session: task.session, task: task.id, worker: this.worker };
      const seconds = (performance.now() - started) / 1000;
      const report = new proto.Report({ ...header, ...content, seconds, cuts: cuts && proto.toBytes(cuts) });
      link.report(proto.encode(proto.Report, report));
    };
    const assignment: Assignment = {
      floor: task.floor,
      shouldStop,
      shouldPause: () => performance.now() - started > 1000 * task.seconds || shouldStop(),
      newCuts: () => this.catchUp(workspace, task, link),
      stream: (cuts, candidate) => send({ cuts, candidate }),
    };
    send(await workspace.perform(task, assignment));
  }

  forget(session: string): void {
    this.workspaces.get(session)?.dispose();
    this.workspaces.delete(session);
  }

  private async catchUp({ poolCursors }: Workspace, task: proto.Task, link: Link): Promise<CliqueList> {
    const batches: Uint8Array[] = [];
    let cursor = poolCursors.get(task.work) ?? 0;
    while (cursor < task.poolBatches) {
      const reply = await ask(link, { poolFrom: cursor });
      if (reply.poolNext <= cursor) break;
      batches.push(reply.cuts);
      cursor = reply.poolNext;
    }
    const cuts = this.inbox.join(batches);
    poolCursors.set(task.work, cursor);
    return cuts;
  }

  private async workspaceFor(session: string, link: Link): Promise<Workspace> {
    const workspace = this.workspaces.get(session) ?? (await this.join(link));
    this.workspaces.delete(session);
    this.workspaces.set(session, workspace);
    for (const oldest of [...this.workspaces.keys()].slice(0, -RUNS_KEPT)) this.forget(oldest);
    return workspace;
  }

  private async join(link: Link): Promise<Workspace> {
    const { problem } = await ask(link, { problem: true });
    if (!problem) throw new proto.RejectedMessage("the reply holds no problem");
    const graph = await link.graph(problem.graph);
    const costs = new Float64Array(graph.vertices).fill(1);
    for (const [i, v] of problem.priced.entries()) costs[v] = problem.prices[i];
    // Workers must not all make the same random choices.
    const seed = [...this.worker].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), problem.seed);
    return new Workspace(new Kernel(graph, costs, seed));
  }
}
