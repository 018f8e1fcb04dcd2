import { rootsEnd, type Shard, WHOLE_GRAPH } from "../../core/graph/shard.js";
import { type Report, Separate, type Separated } from "../../proto/index.js";
import { checkShard, toShard } from "../../proto/shards.js";
import { demand, required } from "../../proto/validate.js";
import type { OpenSearch, Run } from "../run.js";
import type { Job, Room } from "../schedule/job.js";

export type SeparationRequest = Omit<Separate.$Properties, keyof Shard> & { level: number };

/**
 * Reads one shard's report, and returns whether the shard is done with even though it has roots left.
 * It throws a `RejectedMessage` unless the report settles every root that it says was searched.
 */
export type Judge = (separated: Separated, report: Report) => boolean;

/** One search of the whole graph, split into as many shards as there are separators at the time. */
export class Separation implements OpenSearch {
  private readonly waiting: Shard[];
  private readonly running = new Set<Shard>();
  private cancelled = false;

  /**
   * The request's level may be raised between reports. A search that is taken up again gives what it `owed`.
   * With a `worker`, that one does it all.
   */
  constructor(
    private readonly run: Run,
    readonly request: SeparationRequest,
    private readonly judge: Judge,
    owed: readonly Shard[] = [WHOLE_GRAPH],
    private readonly worker?: string,
  ) {
    this.waiting = [...owed];
  }

  get level(): number {
    return this.request.level;
  }

  get owed(): Shard[] {
    return [...this.running, ...this.waiting].filter((shard) => this.rootsIn(shard) > 0);
  }

  /** Every shard has been answered to its end. */
  get finished(): boolean {
    return !this.cancelled && this.running.size === 0 && this.waiting.every((shard) => this.rootsIn(shard) <= 0);
  }

  cancel(): void {
    this.cancelled = true;
  }

  next(room: Room): Job | undefined {
    if (this.cancelled || !room("separator", this.worker)) return undefined;
    const shard = this.takeShard();
    if (!shard) return undefined;
    this.running.add(shard);
    const { first, stride, fixed, among } = toShard(shard);
    return {
      role: "separator",
      work: { separate: new Separate({ ...this.request, first, stride, fixed, among }) },
      seconds: this.run.slice,
      worker: this.worker,
      wanted: () => !this.cancelled,
      accept: (report) => this.accept(shard, report),
    };
  }

  private rootsIn(shard: Shard): number {
    return Math.ceil((rootsEnd(this.run.graph, shard, this.level) - shard.first) / shard.stride);
  }

  private takeShard(): Shard | undefined {
    let shard = this.waiting.shift();
    while (shard && this.rootsIn(shard) <= 0) shard = this.waiting.shift();
    if (!shard) return undefined;
    const { first, stride, fixed, among } = shard;
    const spare = this.run.surroundings.capacity("separator").workers - this.running.size - this.waiting.length;
    const ways = this.request.ilp || this.worker ? 1 : Math.max(1, Math.min(spare, this.rootsIn(shard)));
    const way = (i: number): Shard => ({ first: first + i * stride, stride: ways * stride, fixed, among });
    for (let i = 1; i < ways; i++) this.waiting.push(way(i));
    return way(0);
  }

  private accept(shard: Shard, report: Report): void {
    const separated = required(report.separated, "separation");
    const { next, parts, level } = separated;
    const rest = { ...shard, first: next };
    const follows = next >= shard.first && (next - shard.first) % shard.stride === 0;
    demand(follows || this.rootsIn(rest) <= 0, "the shard is another");
    for (const part of parts) checkShard(part, this.run.graph, level);
    demand(parts.length === 0 || this.request.goal !== Separate.Goal.FRACTIONAL, "a point's search is never split");
    const done = this.judge(separated, report);
    this.running.delete(shard);
    if (done) return;
    // Finishing a root before the next is begun keeps the list short.
    this.waiting.unshift(...parts);
    this.waiting.push(rest);
  }
}
