import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { availableParallelism, cpus, hostname } from "node:os";
import { dirname } from "node:path";
import { OutOfMemory } from "../../core/errors.js";
import { counted } from "../../core/wording.js";
import { resultOf, writeFault } from "../../io/output-file.js";
import type { BlockResult, SolveResult } from "../../io/results.js";
import { block } from "../block.js";
import type { ProblemOptions } from "../options.js";
import type { Deadline } from "../session/deadline.js";
import { solve } from "../solve.js";
import { VERSION } from "../version.js";
import { type Account, digest, isComplete, type Ledger } from "./ledger.js";
import { type Entry, identityOf } from "./plan.js";
import type { Loaded } from "./subjects.js";
import { certificateOf } from "./table.js";

/** A campaign that is killed forgets at most this much of the time that it gave a row. */
const BOOKING_MILLISECONDS = 5000;

/** What all the rows of a campaign share. */
export interface Workplace {
  readonly ledger: Ledger;
  readonly deadline: Deadline;
  readonly output: string;
}

function workedOn({ stats }: SolveResult | BlockResult): Account["workedOn"] {
  const machine = [hostname(), cpus().at(0)?.model.trim(), counted(availableParallelism(), "core")];
  return {
    version: VERSION,
    machine: machine.filter(Boolean).join(", "),
    workers: new Set(stats.workers.map(({ id }) => id)).size,
  };
}

function lacksCertificate(entry: Entry, { certified }: Account, output: string): boolean {
  return entry.certificates && !(certified && existsSync(certificateOf(entry, output)));
}

export function isSettled(entry: Entry, account: Account, output: string): boolean {
  const { answer, seconds } = account;
  if (lacksCertificate(entry, account, output)) return false;
  return isComplete(answer) || (answer !== undefined && answer.status !== "interrupted" && seconds >= entry.timeLimit);
}

function storeFor(
  entry: Entry,
  inputs: string,
  ledger: Ledger,
  run?: string,
): Pick<ProblemOptions, "run" | "checkpoint"> {
  if (run === undefined) return { checkpoint: ledger.checkpointOf(entry, inputs) };
  const label = `${run.slice(0, 80)}/${entry.subject.path.slice(-60)}/${entry.asked.slice(0, 20)}`;
  return { run: `${label}/${digest(run, identityOf(entry), inputs).slice(0, 12)}` };
}

async function answer(entry: Entry, { graph }: Loaded, options: ProblemOptions): Promise<SolveResult | BlockResult> {
  const { asked, target, seed, repeatable, configuration, proofLimit } = entry;
  const folder = options.certificate && dirname(options.certificate);
  if (folder) await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(writeFault(folder, error)));
  const all: ProblemOptions = {
    ...options,
    seed,
    repeatable,
    proofLimit,
    configuration,
    method: configuration && "paper",
  };
  return target === undefined ? solve(graph, { ...all, budget: asked }) : block(graph, { ...all, target });
}

interface Worked {
  readonly account: Account;
  /** What ended the work after there was a result. */
  readonly error?: unknown;
}

/** Gives a row the time that it is still owed, and has `book` note now and then how much that has been. */
async function spendTime(
  entry: Entry,
  loaded: Loaded,
  account: Account,
  { ledger, deadline, output }: Workplace,
  options: ProblemOptions,
  book: (account: Account) => Promise<void>,
): Promise<Worked> {
  const { inputs } = loaded;
  const startedAt = performance.now();
  const spent = (): number => account.seconds + (performance.now() - startedAt) / 1000;
  const owed = Math.max(0, entry.timeLimit - account.seconds);
  const timeLimit = Math.min(owed, Math.max(0, deadline.remaining));
  const certificate = entry.certificates ? certificateOf(entry, output) : undefined;
  let booking = Promise.resolve();
  const timer = setInterval(() => {
    // A disk that fails here fails the checkpoint too, which says so.
    booking = booking.then(() => book({ ...account, seconds: spent() })).catch(() => {});
  }, BOOKING_MILLISECONDS);
  const accountOf = (result: SolveResult | BlockResult, certified: boolean): Account => {
    // The solve's clock is rounded, so it may stop a moment before ours says that the time is used.
    const usedUp =
      result.status !== "interrupted" && !isComplete(result) && !options.signal?.aborted && timeLimit === owed;
    const seconds = Math.max(account.seconds + result.stats.seconds, usedUp ? entry.timeLimit : 0);
    return { inputs, seconds, answer: result, certified, workedOn: workedOn(result) };
  };
  try {
    const own = { timeLimit, startedAt, certificate, ...storeFor(entry, inputs, ledger, options.run) };
    const result = await answer(entry, loaded, { ...options, ...loaded.options, ...own });
    return {
      account: accountOf(result, entry.certificates),
      error: result.outOfMemory && new OutOfMemory(result.outOfMemory),
    };
  } catch (error) {
    const result = resultOf<SolveResult | BlockResult>(error);
    if (!result) throw error;
    return { account: accountOf(result, false), error };
  } finally {
    clearInterval(timer);
    await booking;
  }
}

export async function workOn(
  entry: Entry,
  loaded: Loaded,
  earlier: Account,
  workplace: Workplace,
  options: ProblemOptions,
): Promise<Worked> {
  if (!isComplete(earlier.answer)) {
    return spendTime(entry, loaded, earlier, workplace, options, (account) => workplace.ledger.write(entry, account));
  }
  // A solved row lacks only its certificate. Its checkpoint may be gone, so it gets its time anew, but keeps its answer meanwhile.
  const fresh = { inputs: earlier.inputs, seconds: 0 };
  const { account, error } = await spendTime(entry, loaded, fresh, workplace, options, async () => {});
  if (isComplete(account.answer))
    return { account: { ...account, seconds: Math.max(account.seconds, earlier.seconds) }, error };
  const tooLong = new Error(
    "It is solved, but solving it again for a certificate took longer than its time limit. The same command goes on with that.",
  );
  return {
    account: { ...earlier, certified: false },
    error: error ?? (account.seconds >= entry.timeLimit ? tooLong : undefined),
  };
}
