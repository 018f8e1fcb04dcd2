import { type CliqueList, eachClique, joinLists, listCliques } from "../graph/cliques.js";
import { coreSize } from "../graph/ordered.js";
import { WHOLE_GRAPH } from "../graph/shard.js";
import { type Control, withoutPauses } from "../kernel/control.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Point } from "../kernel/point.js";
import { Remains } from "../kernel/remains.js";
import type { CliqueSearch, Sweep, SweepRequest, TabuRequest } from "../kernel/search.js";
import type { Parameters } from "../parameters.js";
import type { Problem } from "../problem.js";

/** Finds the cliques that a point of a problem's variables leaves. For the plain problem, that is the kernel's own search. */
export type Follower = Pick<CliqueSearch, "sweep" | "largest" | "trim" | "tabu">;

/**
 * The follower of a problem in which a maximal clique's row does not imply those of its parts. It brings each maximal clique
 * with the part of it that the point violates most. Against a policy, the first clique is one that the policy leaves whole.
 */
export abstract class PartsFollower<P extends Problem> implements Follower {
  protected readonly remains: Remains;

  constructor(
    protected readonly problem: P,
    protected readonly kernel: Kernel,
    private readonly parameters: Parameters,
  ) {
    this.remains = new Remains(kernel.loaded, problem.weights !== undefined);
  }

  sweep(point: Point, request: SweepRequest, control: Control): Sweep {
    const { goal, shard = WHOLE_GRAPH, maxCliques = Infinity, nodesPerAnchor = 0, margin = 0 } = request;
    const { problem, remains } = this;
    let { level } = request;
    const end = this.prepare(point, level, goal === "fractional");
    const found = new Map<string, Uint32Array>();
    let [next, clear, entries, first] = [shard.first, true, 0, undefined as Uint32Array | undefined];
    while (next < end && found.size < maxCliques && entries < this.parameters.parts.entriesASweep) {
      const above = level + Math.min(0, margin);
      const scan = remains.scan({ first: next, stride: shard.stride, end, level: above, nodesPerAnchor }, control);
      next = scan.next;
      clear &&= scan.isSettled;
      if (!scan.left) break;
      if (goal === "largest") {
        level = problem.levelOf(scan.left);
        first = scan.left;
        continue;
      }
      if (goal === "integer") first ??= scan.left;
      if (!found.has(scan.maximal.join())) entries += this.lengthOfRow(scan.maximal);
      found.set(scan.maximal.join(), scan.maximal);
      next += shard.stride;
      clear = false;
      if (control.shouldPause()) break;
    }
    const cliques = joinLists([
      listCliques(first ? [first] : []),
      this.withParts(found.values(), point, level, Math.max(margin, -this.parameters.parts.slack)),
    ]);
    return { cliques, next, parts: [], finished: next >= end, clear, level };
  }

  largest(point: Point, request: Pick<SweepRequest, "level" | "shard">, control: Control): Sweep {
    return this.sweep(point, { ...request, goal: "largest" }, control);
  }

  trim(point: Point, level: number, doubtful: readonly number[], control: Control): ReturnType<Follower["trim"]> {
    const lists: CliqueList[] = [];
    const needless: number[] = [];
    let examined = 0;
    for (const v of doubtful) {
      point.presence[v] = 1;
      const found = this.sweep(point, { goal: "integer", level, maxCliques: 1 }, withoutPauses(control));
      if (found.cliques.length > 0) point.presence[v] = 0;
      else if (found.finished && found.clear) needless.push(v);
      else break;
      lists.push(found.cliques);
      examined++;
      if (control.shouldPause()) break;
    }
    return { cliques: joinLists(lists), needless, examined };
  }

  tabu(point: Point, request: TabuRequest, control: Control): CliqueList {
    const { level, steps, maxCliques, margin = 0 } = request;
    this.prepare(point, level, true);
    const cliques = this.quickCliques(point, { level, steps, maxCliques }, control);
    return this.withParts(
      new Map(Array.from(eachClique(cliques), (each) => [each.join(), each])).values(),
      point,
      level,
      margin,
    );
  }

  /** Tells `remains` what the point leaves of the first so many vertices. A fractional one may be told roughly. */
  protected abstract show(point: Point, vertices: number, isFractional: boolean): void;

  /** The tabu search, in what was last shown. */
  protected abstract quickCliques(point: Point, request: TabuRequest, control: Control): CliqueList;

  /** A smaller part of the clique, if the point violates its row by the margin, and by more than the clique's own. */
  protected abstract mostViolatedPart(
    clique: Uint32Array,
    presence: Float32Array,
    level: number,
    margin: number,
  ): Uint32Array | undefined;

  protected abstract lengthOfRow(clique: Uint32Array): number;

  /** Returns the number of anchors. */
  private prepare(point: Point, level: number, isFractional: boolean): number {
    const size = this.problem.sizeAt(level);
    this.show(point, this.kernel.loaded.load(size), isFractional);
    return coreSize(this.problem.graph, size);
  }

  private withParts(cliques: Iterable<Uint32Array>, { presence }: Point, level: number, margin: number): CliqueList {
    const all: Uint32Array[] = [];
    for (const clique of cliques) {
      const part = this.mostViolatedPart(clique, presence, level, margin);
      all.push(...(part ? [part, clique] : [clique]));
      this.kernel.meter.count(20 * this.lengthOfRow(clique));
    }
    return listCliques(all);
  }
}
