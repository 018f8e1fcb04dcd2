import { coreSize } from "../graph/ordering.js";
import type { Shard } from "../kernel/search.js";
import { type Report, Separate, type Separated } from "../proto/index.js";
import { demand, required } from "../proto/validate.js";
import type { Job, Room } from "./job.js";
import type { Run } from "./run.js";

export type SeparationRequest = Omit<Separate.$Properties, "first" | "stride"> & { level: number };

/**
 * Reads one shard's report, and returns whether the shard is done with even though it has roots left.
 * It throws a `RejectedMessage` unless the report settles every root that it says was searched.
 */
export type Judge = (separated: Separated, report: Report) => boolean;

/** One search of the whole graph, split into as many shards as there are separators at the time. */
export class Separation {
  private readonly waiting: Shard[] = [{ first: 0, stride: 1 }];
  private running = 0;
  private cancelled = false;

  /** The request's level may be raised between reports. */
  constructor(
    private readonly run: Run,
    readonly request: SeparationRequest,
    private readonly judge: Judge,
  ) {}

  /** Every shard has been answered to its end. */
  get finished(): boolean {
    return !this.cancelled && this.running === 0 && this.waiting.every((shard) => this.isEmpty(shard));
  }

  cancel(): void {
    this.cancelled = true;
  }

  next(room: Room): Job | undefined {
    if (this.cancelled || !room("separator")) return undefined;
    const shard = this.takeShard();
    if (!shard) return undefined;
    this.running++;
    return {
      role: "separator",
      work: { separate: new Separate({ ...this.request, ...shard }) },
      seconds: this.run.slice,
      wanted: () => !this.cancelled,
      accept: (report) => this.accept(shard, report),
    };
  }

  private isEmpty({ first }: Shard): boolean {
    return first >= coreSize(this.run.graph, this.request.level);
  }

  private takeShard(): Shard | undefined {
    let shard = this.waiting.shift();
    while (shard && this.isEmpty(shard)) shard = this.waiting.shift();
    if (!shard) return undefined;
    const { first, stride } = shard;
    const spare = this.run.surroundings.capacity("separator").workers - this.running - this.waiting.length;
    const roots = Math.ceil((coreSize(this.run.graph, this.request.level) - first) / stride);
    const parts = this.request.ilp ? 1 : Math.max(1, Math.min(spare, roots));
    for (let part = 1; part < parts; part++)
      this.waiting.push({ first: first + part * stride, stride: parts * stride });
    return { first, stride: parts * stride };
  }

  private accept({ first, stride }: Shard, report: Report): void {
    const separated = required(report.separated, "separation");
    const rest = { first: separated.next, stride };
    demand(this.isEmpty(rest) || (rest.first >= first && (rest.first - first) % stride === 0), "the shard is another");
    const done = this.judge(separated, report);
    this.running--;
    if (!done) this.waiting.push(rest);
  }
}
