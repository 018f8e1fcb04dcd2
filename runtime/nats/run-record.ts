// The one value that the run bucket holds for a named run: its lease, and where its checkpoint and result are.
// They share a key so that a single compare-and-set both checks the lease and moves the pointers.

import { asNumber, asStatus, asText, fieldsOf, parseFields, type RunStatus } from "./run-status.js";

const RECORD_VERSION = 1;

export interface Holder {
  /** New for each time that the lease is taken. The names of the holder's objects contain it. */
  readonly id: string;
  readonly host: string;
  readonly pid: number;
}

/** The objects `prefix` + 0 up to `prefix` + (`count` − 1), each with the segments of one save. */
export interface Series {
  readonly prefix: string;
  readonly count: number;
}

export interface RunRecord {
  readonly version: number;
  readonly name: string;
  readonly holder?: Holder;
  /** The names of objects. */
  readonly state?: string;
  readonly result?: string;
  readonly segments: readonly Series[];
  readonly status?: RunStatus;
  /** The result's status, unless the run has saved again since. */
  readonly outcome?: string;
}

export function emptyRecord(name: string): RunRecord {
  return { version: RECORD_VERSION, name, segments: [] };
}

function isSeries(value: unknown): value is Series {
  const { prefix, count } = fieldsOf(value);
  return typeof prefix === "string" && Number.isSafeInteger(count) && (count as number) > 0;
}

function isOptionalName(value: unknown): value is string | undefined {
  return value === undefined || (typeof value === "string" && value !== "");
}

export function asHolder(value: unknown): Holder | undefined {
  const { id, host, pid } = fieldsOf(value);
  return typeof id === "string" ? { id, host: asText(host) ?? "", pid: asNumber(pid) ?? 0 } : undefined;
}

/** Gives nothing if the text is damaged or of another version. */
export function parseRecord(json: string): RunRecord | undefined {
  const { version, name, holder, state, result, segments, status, outcome } = parseFields(json);
  if (version !== RECORD_VERSION || typeof name !== "string") return undefined;
  if (!isOptionalName(state) || !isOptionalName(result)) return undefined;
  if (!Array.isArray(segments) || !segments.every(isSeries)) return undefined;
  const shown = { status: asStatus(status), outcome: asText(outcome) };
  return { version, name, holder: asHolder(holder), state, result, segments, ...shown };
}

export function* segmentObjects({ segments }: RunRecord): Generator<string> {
  for (const { prefix, count } of segments) for (let index = 0; index < count; index++) yield prefix + index;
}

export function objectsOf(record: RunRecord): Set<string> {
  return new Set([record.state, record.result, ...segmentObjects(record)].filter((name) => name !== undefined));
}
