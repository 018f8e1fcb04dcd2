import { InputError } from "../../core/errors.js";
import { withResult } from "../../io/output-file.js";
import { type Progress, RESULT_VERSION } from "../../io/results.js";
import { ClusterError } from "../../runtime/bus.js";
import type { CampaignLink } from "../../runtime/nats/campaign-link.js";
import type { CampaignOptions } from "./options.js";
import type { CampaignPlan, Entry, Subject } from "./plan.js";
import type { CampaignResult, CampaignRow } from "./results.js";
import { isSettled, type Workplace, workOn } from "./row-work.js";
import { faultOf, type Loaded, load } from "./subjects.js";
import { rowOf, withError, writeTables } from "./table.js";

/** Unless the user says how many. A node's worker keeps the state of this many runs. */
const MOST_ROWS_AT_ONCE = 4;
/** A second graph is not loaded beside graphs of this many edges. */
const MOST_SHARED_EDGES = 2 ** 26;
const LOOK_MILLISECONDS = 1000;

/** Begins a campaign's rows in order: one at a time, or more while a cluster has workers to spare. */
export class Conductor {
  readonly rows: CampaignRow[] = [];
  private readonly faults = new Map<Subject, InputError | undefined>();
  private current: { subject: Subject; loading: Promise<Loaded> } | undefined;
  /** The rows in hand, each with its graph once that is loaded. */
  private readonly active = new Map<number, Loaded | undefined>();
  /** Those that have had their turn. */
  private readonly ended = new Set<number>();
  private nextPlace = 0;
  private isCutShort = false;
  private failure: { error: unknown } | undefined;
  private writing: Promise<unknown> = Promise.resolve();
  private link: CampaignLink | undefined;

  constructor(
    private readonly file: string,
    private readonly plan: CampaignPlan,
    private readonly workplace: Workplace,
    private readonly options: CampaignOptions,
  ) {}

  /** An error that ends the campaign carries the table as its `result`. */
  async run(connect: () => Promise<CampaignLink | undefined>): Promise<CampaignResult> {
    for (const entry of this.plan.entries) this.rows.push(await this.firstRow(entry));
    try {
      this.link = await connect();
      await this.publish("running");
      await this.takeRows();
      if (this.failure) throw this.failure.error;
      const stop = this.options.signal?.aborted ? "interrupted" : "time-limit";
      return await this.publish(this.isCutShort ? stop : "finished");
    } catch (error) {
      await this.publish("failed").catch(() => {});
      throw withResult(error, this.resultAs("failed"));
    } finally {
      await this.link?.close();
    }
  }

  /** A path that is wrong is told of now, and not when its row's turn comes. */
  private async firstRow(entry: Entry): Promise<CampaignRow> {
    const { ledger, output } = this.workplace;
    const { subject } = entry;
    if (!this.faults.has(subject)) {
      const fault = await faultOf(subject, this.plan);
      this.faults.set(subject, fault);
      if (fault) this.options.onBadPath?.(fault.message);
    }
    const row = await ledger.read(entry).then(
      (account) => rowOf(entry, output, account),
      (error) => withError(rowOf(entry, output), error),
    );
    const fault = this.faults.get(subject);
    return fault ? withError(row, fault) : row;
  }

  private get hasNext(): boolean {
    return this.nextPlace < this.rows.length && !this.isCutShort && !this.failure;
  }

  private async takeRows(): Promise<void> {
    const { rowsAtOnce } = this.options;
    const extras = new Set<Promise<unknown>>();
    const takeOneMore = async (): Promise<void> => {
      if (!this.hasRoom() || !(await this.link?.hasSpareWorkers()) || !this.hasRoom()) return;
      const extra = this.takeRow().finally(() => extras.delete(extra));
      extras.add(extra);
    };
    const timer = rowsAtOnce === undefined && this.link ? setInterval(takeOneMore, LOOK_MILLISECONDS) : undefined;
    const lane = async (): Promise<void> => {
      while (this.hasNext) await this.takeRow();
    };
    await Promise.all(Array.from({ length: rowsAtOnce ?? 1 }, lane));
    clearInterval(timer);
    await Promise.all(extras);
  }

  /** Nodes that are idle while a graph is being read will soon have work. */
  private hasRoom(): boolean {
    const loaded = [...new Set(this.active.values())];
    if (!this.hasNext || this.active.size >= MOST_ROWS_AT_ONCE || loaded.includes(undefined)) return false;
    const edges = loaded.reduce((sum, each) => sum + (each?.graph.edges ?? 0), 0);
    return edges < MOST_SHARED_EDGES || this.plan.entries[this.nextPlace].subject === this.current?.subject;
  }

  /** Never rejects. */
  private async takeRow(): Promise<void> {
    const place = this.nextPlace++;
    const before = JSON.stringify(this.rows[place]);
    this.active.set(place, undefined);
    try {
      if (!(await this.attempt(place))) return;
      this.ended.add(place);
      if (JSON.stringify(this.rows[place]) !== before) await this.publish("running");
      else this.post("running");
      this.tell("ended", place);
    } catch (error) {
      this.failure ??= { error };
      this.workplace.deadline.interrupt();
    } finally {
      this.active.delete(place);
    }
  }

  /** False if the campaign had to stop first. Only a `ClusterError` is thrown: any other becomes the row's. */
  private async attempt(place: number): Promise<boolean> {
    const { signal } = this.workplace.deadline;
    let hasEnded: boolean;
    try {
      hasEnded = !signal.aborted && (await this.advance(this.plan.entries[place], place));
    } catch (error) {
      if (error instanceof ClusterError) throw error;
      hasEnded = !signal.aborted || error instanceof InputError;
      if (hasEnded) this.rows[place] = withError(this.rows[place], error);
    }
    this.isCutShort ||= !hasEnded;
    return hasEnded;
  }

  /** Gives the row the work that it is still owed, and returns whether that is all done. */
  private async advance(entry: Entry, place: number): Promise<boolean> {
    const { workplace, options, active } = this;
    const { ledger, deadline, output } = workplace;
    const { subject } = entry;
    if (this.current?.subject !== subject) {
      this.current = { subject, loading: load(subject, this.plan, { ...options, signal: deadline.signal }) };
    }
    const loaded = await this.current.loading;
    const saved = await ledger.read(entry);
    const earlier = saved?.inputs === loaded.inputs ? saved : { inputs: loaded.inputs, seconds: 0 };
    this.rows[place] = rowOf(entry, output, earlier);
    if (isSettled(entry, earlier, output)) return true;
    active.set(place, loaded);
    this.tell("begun", place);
    const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, place });
    // There is room to show one tree.
    const onTree: CampaignOptions["onTree"] = (reading) => options.onTree?.(active.size === 1 ? reading : undefined);
    const own = { onProgress, onTree, signal: deadline.interrupted, partOf: this.link?.id };
    const { account, error } = await workOn(entry, loaded, earlier, workplace, { ...options, ...own });
    this.rows[place] = rowOf(entry, output, account);
    await ledger.write(entry, account);
    if (error) throw error;
    return isSettled(entry, account, output);
  }

  private resultAs(status: CampaignResult["status"]): CampaignResult {
    const warnings = [...new Set(this.rows.flatMap((row) => row.warnings))];
    return { formatVersion: RESULT_VERSION, campaign: this.file, status, rows: this.rows, warnings };
  }

  private async publish(status: CampaignResult["status"]): Promise<CampaignResult> {
    const result = this.resultAs(status);
    const written = this.writing.then(() => writeTables(this.workplace.output, result));
    this.writing = written.catch(() => {});
    this.post(status);
    await written;
    return result;
  }

  private post(state: CampaignResult["status"]): void {
    const { rows, ended } = this;
    const failed = rows.filter(({ error }) => error !== null).length;
    const isDone = ({ status, error }: CampaignRow, place: number): boolean =>
      error === null && (ended.has(place) || status === "optimal" || status === "infeasible");
    const done = rows.filter(isDone).length;
    this.link?.post({ file: this.file, state, rows: rows.length, done, failed, pending: rows.length - done - failed });
  }

  private tell(type: "begun" | "ended", place: number): void {
    this.options.onProgress?.({ type, row: this.rows[place], place, rows: this.rows.length });
  }
}
