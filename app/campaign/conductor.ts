import { readFile } from "node:fs/promises";
import { InputError, OutOfMemory } from "../../core/errors.js";
import type { Graph } from "../../core/graph/graph.js";
import { RESULT_VERSION } from "../../io/results.js";
import { ClusterError } from "../../runtime/bus.js";
import { type Monitor, openMonitor } from "../../runtime/metrics/monitor.js";
import { checkRunName } from "../cluster.js";
import { toPrepared } from "../input.js";
import { checkOptions } from "../options.js";
import { Deadline } from "../session/deadline.js";
import { type SolveOptions, solve } from "../solve.js";
import { type Account, digest, isComplete, Ledger } from "./ledger.js";
import { type CampaignOptions, outputOf } from "./options.js";
import { type CampaignPlan, type Entry, identityOf, readPlan, type Subject } from "./plan.js";
import type { CampaignResult, CampaignRow } from "./results.js";
import { checkTables, rowOf, withError, writeTables } from "./table.js";

/** A campaign that is killed forgets at most this much of the time that it gave a row. */
const BOOKING_MILLISECONDS = 5000;

/** A subject's graph, the options that go with it, and a hash of all that was read. */
interface Loaded {
  readonly graph: Graph;
  readonly options: Partial<SolveOptions>;
  readonly inputs: string;
}

function isSettled({ answer, seconds }: Account, { timeLimit }: Entry): boolean {
  return isComplete(answer) || (answer !== undefined && answer.status !== "interrupted" && seconds >= timeLimit);
}

/** Takes a campaign's rows in order, one at a time. */
class Conductor {
  private readonly rows: CampaignRow[] = [];
  private current: { subject: Subject; loading: Promise<Loaded> } | undefined;

  constructor(
    private readonly file: string,
    private readonly plan: CampaignPlan,
    private readonly ledger: Ledger,
    private readonly deadline: Deadline,
    private readonly options: CampaignOptions & { metrics?: Monitor },
  ) {}

  async run(): Promise<CampaignResult> {
    const { entries } = this.plan;
    for (const entry of entries) this.rows.push(await this.recordedRow(entry));
    this.options.metrics?.watch({ kind: "campaign", read: () => this.rows.map(({ status }) => status) });
    await this.publish("running");
    for (const [place, entry] of entries.entries()) {
      const before = JSON.stringify(this.rows[place]);
      let cutShort = this.deadline.signal.aborted;
      try {
        if (!cutShort) cutShort = !(await this.advance(entry, place));
      } catch (error) {
        if (error instanceof ClusterError) {
          await this.publish("failed");
          throw error;
        }
        cutShort = this.deadline.signal.aborted && !(error instanceof InputError);
        if (!cutShort) this.rows[place] = withError(this.rows[place], error);
      }
      if (cutShort) return this.publish(this.options.signal?.aborted ? "interrupted" : "time-limit");
      if (JSON.stringify(this.rows[place]) !== before) await this.publish("running");
      this.tell("ended", place);
    }
    return this.publish("finished");
  }

  private recordedRow(entry: Entry): Promise<CampaignRow> {
    return this.ledger.read(entry).then(
      (account) => rowOf(entry, account),
      (error) => withError(rowOf(entry), error),
    );
  }

  private async publish(status: CampaignResult["status"]): Promise<CampaignResult> {
    const result = { formatVersion: RESULT_VERSION, campaign: this.file, status, rows: this.rows } as const;
    await writeTables(outputOf(this.file, this.options), result);
    return result;
  }

  private tell(type: "begun" | "ended", place: number): void {
    this.options.onProgress?.({ type, row: this.rows[place], place, rows: this.rows.length });
  }

  /** Gives the row the work that it is still owed. Returns false if the campaign had to stop first. */
  private async advance(entry: Entry, place: number): Promise<boolean> {
    const saved = await this.ledger.read(entry);
    if (this.current?.subject !== entry.subject) {
      this.current = { subject: entry.subject, loading: this.load(entry.subject) };
    }
    const loaded = await this.current.loading;
    const account = saved?.inputs === loaded.inputs ? saved : { inputs: loaded.inputs, seconds: 0 };
    this.rows[place] = rowOf(entry, account);
    if (isSettled(account, entry)) return true;
    this.tell("begun", place);
    const { shortage, ...latest } = await this.work(entry, loaded, account);
    await this.ledger.write(entry, latest);
    this.rows[place] = rowOf(entry, latest);
    if (shortage) throw new OutOfMemory(shortage);
    return isSettled(latest, entry);
  }

  private async load({ path, reading, ...files }: Subject): Promise<Loaded> {
    const { locate } = this.plan;
    const onNote = (note: string): void => this.options.onProgress?.({ type: "note", note });
    const graph = await toPrepared(locate(path), {
      ...reading,
      signal: this.deadline.signal,
      onActivity: this.options.onActivity,
    });
    graph.source.notes.forEach(onNote);
    const [costs, protect] = [files.costs, files.protect].map((file) => file && locate(file));
    // The solve says what is wrong with a file that cannot be read.
    const contents = await Promise.all([costs, protect].map((file) => (file ? readFile(file).catch(() => "?") : "")));
    const options = { encoding: reading.encoding, costs, protect, onNote };
    return { graph, options, inputs: digest(graph.sha256, ...contents) };
  }

  private async work(
    entry: Entry,
    { graph, options, inputs }: Loaded,
    account: Account,
  ): Promise<Account & { shortage?: string }> {
    const startedAt = performance.now();
    const spent = (): number => account.seconds + (performance.now() - startedAt) / 1000;
    const owed = Math.max(0, entry.timeLimit - account.seconds);
    const timeLimit = Math.min(owed, Math.max(0, this.deadline.remaining));
    let booking = Promise.resolve();
    const timer = setInterval(() => {
      // A disk that fails here fails the checkpoint too, which says so.
      booking = booking.then(() => this.ledger.write(entry, { ...account, seconds: spent() })).catch(() => {});
    }, BOOKING_MILLISECONDS);
    try {
      const { budget, seed, repeatable, configuration } = entry;
      const method: SolveOptions["method"] = configuration && "paper";
      const own = {
        budget,
        seed,
        repeatable,
        method,
        configuration,
        timeLimit,
        startedAt,
        ...this.storeFor(entry, inputs),
      };
      const answer = await solve(graph, { ...this.options, ...options, ...own });
      // The solve's clock is rounded, so it may stop a moment before ours says that the time is used.
      const shortage = answer.outOfMemory;
      const usedUp = !isComplete(answer) && !shortage && !this.options.signal?.aborted && timeLimit === owed;
      return { inputs, seconds: Math.max(spent(), usedUp ? entry.timeLimit : 0), answer, shortage };
    } finally {
      clearInterval(timer);
      await booking;
    }
  }

  private storeFor(entry: Entry, inputs: string): Pick<SolveOptions, "run" | "checkpoint"> {
    const { run } = this.options;
    if (run === undefined) return { checkpoint: this.ledger.checkpointOf(entry, inputs) };
    const label = `${run.slice(0, 80)}/${entry.subject.path.slice(-60)}/${entry.budget.slice(0, 20)}`;
    return { run: `${label}/${digest(run, identityOf(entry), inputs).slice(0, 12)}` };
  }
}

/** A bad option would otherwise become an error in every row. */
async function checkCampaignOptions(options: CampaignOptions): Promise<void> {
  checkOptions(options);
  checkRunName(options.run);
  if (options.output === "") throw new InputError("--output is empty.");
  if (options.nats !== undefined) (await import("../../runtime/nats/settings.js")).readSettings(options);
}

export async function conduct(file: string, options: CampaignOptions): Promise<CampaignResult> {
  await checkCampaignOptions(options);
  const plan = await readPlan(file, options);
  const output = outputOf(file, options);
  await checkTables(output);
  const deadline = new Deadline(options);
  let ledger: Ledger | undefined;
  let metrics: Monitor | undefined;
  try {
    metrics = await openMonitor(options, "coordinator");
    ledger = await Ledger.open(`${output}.state`);
    return await new Conductor(file, plan, ledger, deadline, { ...options, metrics }).run();
  } finally {
    deadline.dispose();
    await Promise.all([ledger?.close(), metrics?.close()]);
  }
}
