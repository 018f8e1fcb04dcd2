import type { CliqueList } from "../../core/graph/cliques.js";
import { anchorsEnd, type Shard } from "../../core/graph/shard.js";
import type * as proto from "../../proto/index.js";
import type { Work } from "../../proto/operations.js";
import { checkShard, toShard } from "../../proto/shards.js";
import { rejectUnless } from "../../proto/validate.js";
import type { OpenSearch, Run } from "../run.js";
import type { Job, Turn } from "../schedule/step.js";

export type ShardWork = Work<"findLargest" | "separatePolicy" | "separatePoint" | "separateByIlp">;

/** What to look for in every shard. */
export interface Quarry {
  /** It may rise between reports. */
  readonly level: number;
  workOn(shard: proto.Shard): ShardWork;
  /**
   * Reads one shard's report, and returns whether the shard is done with even though it has anchors left.
   * It throws a `RejectedMessage` unless the report settles every anchor that it says was searched.
   */
  judge(searched: proto.Searched, cuts: CliqueList): boolean;
  /** The search is not shared among the separators. */
  readonly undivided?: boolean;
}

/** One clique search of the whole graph, split into as many shards as there are separators at the time. */
export class ShardedSearch implements OpenSearch {
  private readonly waiting: Shard[];
  private readonly running = new Set<Shard>();
  private cancelled = false;

  /** A search that is taken up again gives what it `owed`. */
  constructor(
    private readonly run: Run,
    private readonly quarry: Quarry,
    owed: readonly Shard[] = [run.zones.wholeSearch(quarry.level)],
  ) {
    this.waiting = [...owed];
  }

  get level(): number {
    return this.quarry.level;
  }

  get owed(): Shard[] {
    return [...this.running, ...this.waiting].filter((shard) => this.anchorsIn(shard) > 0);
  }

  /** Every shard has been answered to its end. */
  get finished(): boolean {
    return !this.cancelled && this.running.size === 0 && this.owed.length === 0;
  }

  cancel(): void {
    this.cancelled = true;
  }

  next(turn: Turn): Job<ShardWork["operation"]> | undefined {
    if (this.cancelled || !turn.hasRoom("separator")) return undefined;
    const shard = this.takeShard(this.quarry.undivided ? 1 : turn.capacity("separator").workers);
    if (!shard) return undefined;
    this.running.add(shard);
    return {
      ...this.quarry.workOn(toShard(shard)),
      wanted: () => !this.cancelled,
      accept: (searched, { cuts }) => this.accept(shard, searched, cuts),
    };
  }

  private anchorsIn(shard: Shard): number {
    const { problem } = this.run;
    return Math.ceil((anchorsEnd(problem.graph, shard, problem.sizeAt(this.level)) - shard.first) / shard.stride);
  }

  private takeShard(separators: number): Shard | undefined {
    let shard = this.waiting.shift();
    while (shard && this.anchorsIn(shard) <= 0) shard = this.waiting.shift();
    if (!shard) return undefined;
    const { first, stride, fixed, among, ofZones } = shard;
    const spare = separators - this.running.size - this.waiting.length;
    const ways = Math.max(1, Math.min(spare, this.anchorsIn(shard)));
    const way = (i: number): Shard => ({ first: first + i * stride, stride: ways * stride, fixed, among, ofZones });
    for (let i = 1; i < ways; i++) this.waiting.push(way(i));
    return way(0);
  }

  private accept(shard: Shard, searched: proto.Searched, cuts: CliqueList): void {
    const { next, parts, level } = searched;
    const rest = { ...shard, first: next };
    const follows = next >= shard.first && (next - shard.first) % shard.stride === 0;
    rejectUnless(follows || this.anchorsIn(rest) <= 0, "the shard is another");
    for (const part of parts) checkShard(part, this.run.problem, level);
    const done = this.quarry.judge(searched, cuts);
    this.running.delete(shard);
    if (done) return;
    // Finishing an anchor before the next is begun keeps the list short.
    this.waiting.unshift(...parts);
    this.waiting.push(rest);
  }
}
