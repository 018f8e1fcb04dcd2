import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { text } from "node:stream/consumers";
import { InputError } from "../../core/errors.js";
import { printable, printableJson } from "../../core/wording.js";
import { checkWritable, writeAtomically } from "../../io/output-file.js";
import { toCsv } from "../../io/report/csv.js";
import { type Account, digest } from "./ledger.js";
import { type Entry, identityOf } from "./plan.js";
import type { CampaignResult, CampaignRow } from "./results.js";

/** How this program's tables begin. */
const OPENINGS = { csv: /^name,path,asked,budget,status,/, json: /^\{\s*"formatVersion": \d+,\s*"campaign":/ };

/** Its name says which row it is, in letters that any system takes. */
export function certificateOf(entry: Entry, output: string): string {
  const words = `${basename(entry.subject.path).slice(0, 60)} ${entry.asked.replace("%", "pc")} seed ${entry.seed}`;
  const name = `${words.replace(/[^\w.]+/g, "-").replace(/^[-.]+/, "")}-${digest(identityOf(entry)).slice(0, 8)}.cert`;
  return join(`${output}.certificates`, name);
}

export function rowOf(
  entry: Entry,
  output: string,
  { seconds = 0, answer, certified, workedOn }: Partial<Account> = {},
): CampaignRow {
  return {
    name: entry.name,
    path: entry.subject.path,
    asked: entry.asked,
    budget: answer?.budget ?? null,
    status: answer?.status ?? "pending",
    lowerBound: answer?.lowerBound ?? null,
    upperBound: answer?.upperBound ?? null,
    cliqueNumber: answer?.cliqueNumber ?? null,
    vertices: answer?.graph.vertices ?? null,
    edges: answer?.graph.edges ?? null,
    cost: answer?.cost ?? answer?.upperBound ?? null,
    seconds: Number(seconds.toFixed(3)),
    timeLimit: entry.timeLimit === Infinity ? null : entry.timeLimit,
    seed: entry.seed,
    cuts: answer?.stats.cuts ?? null,
    treeNodes: answer?.stats.treeNodes ?? null,
    resumed: answer?.stats.resumed ?? false,
    sha256: answer?.graph.sha256 ?? null,
    error: null,
    policy: (answer?.policy as string[] | undefined) ?? null,
    method: entry.configuration ? "paper" : "level",
    configuration: entry.configuration ?? null,
    target: entry.target ?? null,
    certificate: certified ? certificateOf(entry, output) : null,
    version: workedOn?.version ?? null,
    machine: workedOn?.machine ?? null,
    workers: workedOn?.workers ?? null,
    filters: answer?.filters ?? null,
    names: answer?.names ?? null,
    warnings: answer?.warnings ?? [],
    problem: entry.subject.edges ? "edges" : entry.subject.vertexWeights ? "weights" : "vertices",
  };
}

export function withError(row: CampaignRow, error: unknown): CampaignRow {
  const status = error instanceof InputError ? "bad-input" : "failed";
  return { ...row, status, error: error instanceof Error ? error.message : String(error) };
}

/** Throws an `InputError` unless both tables can be written, and without replacing a file that is no such table. */
export async function checkTables(prefix: string): Promise<void> {
  for (const [extension, opening] of Object.entries(OPENINGS)) {
    const path = `${prefix}.${extension}`;
    await checkWritable(path);
    const existing = await stat(path).catch(() => undefined);
    if (!existing?.size) continue;
    // A spreadsheet that saves the table may add a byte-order mark, which decoding drops.
    if (opening.test(await text(createReadStream(path, { end: 255 })))) continue;
    throw new InputError(`${printable(path)} is not a campaign's table, and would be overwritten. Pass --output.`);
  }
}

export async function writeTables(prefix: string, result: CampaignResult): Promise<void> {
  const { rows } = result;
  const lines = rows.map((row) =>
    Object.values(row).map((cell) =>
      typeof cell === "string" ? printable(cell) : cell && typeof cell === "object" ? printableJson(cell) : cell,
    ),
  );
  // A campaign that is killed while it writes leaves its draft among its own files, for its next run to remove.
  const drafts = `${prefix}.state`;
  await writeAtomically(`${prefix}.json`, `${JSON.stringify(result, null, 2)}\n`, drafts);
  await writeAtomically(`${prefix}.csv`, toCsv([Object.keys(rows[0]), ...lines]), drafts);
}
