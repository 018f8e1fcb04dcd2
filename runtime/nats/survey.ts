// Reads the state of a cluster. It writes nothing and makes no stream.

import type { JetStreamManager } from "nats";
import { InputError } from "../../core/errors.js";
import type { NodeRole } from "../bus.js";
import { Archive } from "./archive.js";
import type { Connection } from "./connection.js";
import { persist } from "./failures.js";
import { damaged } from "./lease.js";
import { keys, LIVE_BUCKET, lastTokens, NODE_ROLES, RUN_BUCKET, runKey, showRun, TASK_STREAM } from "./names.js";
import { DamagedObject } from "./objects.js";
import { parseRecord } from "./run-record.js";
import { asNumber, asStatus, asText, parseFields, type RunStatus } from "./run-status.js";
import { ifFound, managerOf, readBucket, START_MILLISECONDS } from "./streams.js";

interface Place {
  readonly host: string;
  readonly pid: number;
}

/** The status is missing until the run has bounds, and the place unless it is running. */
export interface RunSummary extends Partial<RunStatus>, Partial<Place> {
  /** Null for a run without `--run`. */
  readonly name: string | null;
  /** `running`; the status of its result; `stopped` if it ended without one; or `damaged`. */
  readonly state: string;
}

export interface NodeSummary extends Place {
  readonly id: string;
  readonly role: NodeRole;
  readonly workers: number;
  /** The workers that have a task. */
  readonly busy: number;
  /** Done since the node started. */
  readonly tasks: number;
}

export interface QueueSummary {
  readonly role: NodeRole;
  readonly waiting: number;
  readonly taken: number;
}

export interface ClusterStatus {
  readonly formatVersion: 1;
  readonly runs: RunSummary[];
  readonly nodes: NodeSummary[];
  readonly queues: QueueSummary[];
  /** Only when one run was asked for: its latest result, or null if it has none. */
  readonly result?: object | null;
}

function placeOf({ host, pid }: Record<string, unknown>): Place {
  return { host: asText(host) ?? "", pid: asNumber(pid) ?? 0 };
}

async function readNodes(manager: JetStreamManager): Promise<NodeSummary[]> {
  const entries = await readBucket(manager, LIVE_BUCKET, keys.node("*", "*"));
  const nodes = entries.flatMap(([key, value]): NodeSummary[] => {
    const [roleName, id] = lastTokens(key, 2);
    const role = NODE_ROLES.find((known) => known === roleName);
    const fields = parseFields(value);
    const [workers, busy, tasks] = [fields.workers, fields.busy, fields.tasks].map((count) => asNumber(count) ?? 0);
    return role && workers > 0 ? [{ id, role, ...placeOf(fields), workers, busy, tasks }] : [];
  });
  const order = ({ role, host, id }: NodeSummary): string => `${NODE_ROLES.indexOf(role)} ${host} ${id}`;
  return nodes.sort((a, b) => (order(a) < order(b) ? -1 : 1));
}

function savedRun(value: string): RunSummary {
  const record = parseRecord(value);
  if (!record) return { name: asText(parseFields(value).name) ?? null, state: "damaged" };
  return { name: record.name, state: record.outcome ?? "stopped", ...record.status };
}

async function readRuns(manager: JetStreamManager, only: string | undefined): Promise<RunSummary[]> {
  const [live, saved] = await Promise.all([
    readBucket(manager, LIVE_BUCKET, keys.run("*")),
    readBucket(manager, RUN_BUCKET, only === undefined ? "*" : runKey(only)),
  ]);
  const running = live.flatMap(([, value]): RunSummary[] => {
    const fields = parseFields(value);
    const name = asText(fields.name) ?? null;
    if (value === "" || (only !== undefined && name !== only)) return [];
    return [{ name, state: "running", ...asStatus(fields.status), ...placeOf(fields) }];
  });
  const alive = new Set(running.map(({ name }) => name));
  const ended = saved
    .filter(([, value]) => value !== "")
    .map(([, value]) => savedRun(value))
    .filter(({ name }) => name === null || !alive.has(name));
  const order = ({ name, host, pid }: RunSummary): string => `${name ?? ""} ${host} ${pid}`;
  return [running, ended].flatMap((runs) => runs.sort((a, b) => (order(a) < order(b) ? -1 : 1)));
}

async function readQueue({ consumers }: JetStreamManager, role: NodeRole): Promise<QueueSummary> {
  const info = await ifFound(consumers.info(TASK_STREAM, role));
  return { role, waiting: info?.num_pending ?? 0, taken: info?.num_ack_pending ?? 0 };
}

async function readResult(connection: Connection, manager: JetStreamManager, run: string): Promise<object | null> {
  const current = async (): Promise<string | undefined> => {
    const [entry] = await readBucket(manager, RUN_BUCKET, runKey(run));
    return entry && parseRecord(entry[1])?.result;
  };
  const name = await current();
  if (!name) return null;
  const { states } = await Archive.open(connection);
  try {
    return parseFields(Buffer.from(await states.get(name)).toString());
  } catch (error) {
    // A newer result may have replaced it meanwhile.
    throw error instanceof DamagedObject && (await current()) === name ? damaged(run, error.message) : error;
  }
}

/** With `run`, only that run is listed, and its result is added. Throws an `InputError` if there is no such run. */
export async function survey(connection: Connection, run?: string): Promise<ClusterStatus> {
  const manager = await managerOf(connection);
  return persist(connection, START_MILLISECONDS, async () => {
    const [runs, nodes, queues] = await Promise.all([
      readRuns(manager, run),
      readNodes(manager),
      Promise.all(NODE_ROLES.map((role) => readQueue(manager, role))),
    ]);
    const status: ClusterStatus = { formatVersion: 1, runs, nodes, queues };
    if (run === undefined) return status;
    if (runs.length === 0) throw new InputError(`The cluster knows no ${showRun(run)}.`);
    return { ...status, result: await readResult(connection, manager, run) };
  });
}
