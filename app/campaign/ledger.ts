import { createHash } from "node:crypto";
import { mkdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../core/errors.js";
import { printable } from "../../core/wording.js";
import { dropDrafts } from "../../io/drafts.js";
import { writeAtomically, writeFault } from "../../io/output-file.js";
import { FileLock } from "../../runtime/stores/file-lock.js";
import { type Entry, identityOf } from "./plan.js";

/** Version 1 has no rows of `block`, and none of the optional fields of an account but its answer. */
const VERSION = 2;

const answer = z.object({
  status: z.enum(["optimal", "time-limit", "interrupted", "infeasible"]),
  graph: z.object({ vertices: z.int(), edges: z.int(), sha256: z.string() }),
  budget: z.int().optional(),
  cliqueNumber: z.int().nullable(),
  lowerBound: z.int().nullable(),
  upperBound: z.int().nullable(),
  policy: z.array(z.union([z.string(), z.tuple([z.string(), z.string()])])),
  cost: z.int().optional(),
  filters: z.array(z.string()).readonly().optional(),
  names: z.record(z.string(), z.string()).optional(),
  warnings: z.array(z.string()).readonly().optional(),
  stats: z.object({ cuts: z.number(), treeNodes: z.number(), resumed: z.boolean() }),
});

const account = z.object({
  /** The hash of the graph, the costs and the protected vertices that it is about. */
  inputs: z.string(),
  /** How much of the time limit is used. */
  seconds: z.number().nonnegative(),
  answer: answer.optional(),
  /** The answer's certificate has been written. */
  certified: z.boolean().optional(),
  workedOn: z.object({ version: z.string(), machine: z.string(), workers: z.int() }).optional(),
});

/** The part of a result that the table shows. */
export type Answer = z.infer<typeof answer>;
/** Where one entry stands. */
export type Account = z.infer<typeof account>;

/** A solve that is stopped may have the optimum before it has the clique number. */
export function isComplete(given: Answer | undefined): boolean {
  return (given?.status === "optimal" || given?.status === "infeasible") && given.cliqueNumber !== null;
}

export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 24);
}

/** A campaign's folder: an account for each entry that was begun, and a checkpoint for each that is not solved. */
export class Ledger {
  private constructor(
    private readonly folder: string,
    private readonly lock: FileLock,
  ) {}

  /** Throws an `InputError` if the folder cannot be written, or if a live campaign has it. */
  static async open(folder: string): Promise<Ledger> {
    const lock = new FileLock(join(folder, "lock"));
    const locked = await mkdir(folder)
      .catch((error) => (error.code === "EEXIST" ? undefined : Promise.reject(error)))
      .then(() => lock.acquire())
      .catch((error) => Promise.reject(writeFault(folder, error)));
    if (!locked) throw new InputError(`${printable(folder)} is in use by another campaign. Stop that one first.`);
    await dropDrafts(join(folder, "lock"));
    return new Ledger(folder, lock);
  }

  /** Throws an `InputError`, and leaves the file, if it is damaged. */
  async read(entry: Entry): Promise<Account | undefined> {
    const path = this.accountOf(entry);
    try {
      return account.extend({ version: z.literal([1, VERSION]) }).parse(JSON.parse(await readFile(path, "utf8")));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      const advice = "It was left as it is; delete it to solve this row again";
      throw new InputError(`${printable(path)} is damaged or of another version. ${advice}.`);
    }
  }

  async write(entry: Entry, latest: Account): Promise<void> {
    await writeAtomically(this.accountOf(entry), JSON.stringify({ version: VERSION, ...account.parse(latest) }));
    const isDone = isComplete(latest.answer) && (latest.certified || !entry.certificates);
    if (isDone) await rm(this.checkpointOf(entry, latest.inputs), { force: true });
  }

  /** A changed input gets another checkpoint, since a solve would refuse the old one. */
  checkpointOf(entry: Entry, inputs: string): string {
    return join(this.folder, `${digest(identityOf(entry), inputs)}.checkpoint`);
  }

  close(): Promise<void> {
    return this.lock.release();
  }

  private accountOf(entry: Entry): string {
    return join(this.folder, `${digest(identityOf(entry))}.json`);
  }
}
