// Reads the state of a cluster. It leaves nothing and makes no stream.

import type { JetStreamManager } from "nats";
import { InputError } from "../../core/errors.js";
import type { NodeRole } from "../bus.js";
import { Archive } from "./archive.js";
import { asCampaign, type CampaignStatus } from "./campaign-status.js";
import type { Connection } from "./connection.js";
import { persist } from "./failures.js";
import { damaged } from "./lease.js";
import {
  campaignKey,
  keys,
  LIVE_BUCKET,
  lastTokens,
  NODE_ROLES,
  RUN_BUCKET,
  runKey,
  showRun,
  TASK_STREAM,
} from "./names.js";
import { DamagedObject } from "./objects.js";
import { parseRecord } from "./run-record.js";
import { asNumber, asStatus, asText, parseFields, type RunStatus } from "./run-status.js";
import { ifFound, managerOf, readBucket, START_MILLISECONDS } from "./streams.js";
import { tryWriting } from "./write-trial.js";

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

/** It has a place while it is running. */
export interface CampaignSummary extends CampaignStatus, Partial<Place> {}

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
  /** With the rows of campaigns. */
  readonly runs: RunSummary[];
  readonly campaigns: CampaignSummary[];
  readonly nodes: NodeSummary[];
  readonly queues: QueueSummary[];
  /** Only if JetStream cannot store anything: the cause and the remedy. */
  readonly trouble?: string;
  /** Only when one run was asked for: its latest result, or null if it has none. */
  readonly result?: object | null;
}

function placeOf({ host, pid }: Record<string, unknown>): Place {
  return { host: asText(host) ?? "", pid: asNumber(pid) ?? 0 };
}

export async function readNodes(manager: JetStreamManager): Promise<NodeSummary[]> {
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

async function readWork(manager: JetStreamManager): Promise<Pick<ClusterStatus, "runs" | "campaigns">> {
  const values = async (bucket: string, filter: string): Promise<string[]> =>
    (await readBucket(manager, bucket, filter)).flatMap(([, value]) => (value === "" ? [] : value));
  const [live, savedRuns, savedCampaigns] = await Promise.all([
    values(LIVE_BUCKET, keys.run("*")).then((all) => all.map(parseFields)),
    values(RUN_BUCKET, "*"),
    values(RUN_BUCKET, campaignKey("*")),
  ]);
  const running = live
    .filter(({ campaign }) => !campaign)
    .map(
      (fields): RunSummary => ({
        name: asText(fields.name) ?? null,
        state: "running",
        ...asStatus(fields.status),
        ...placeOf(fields),
      }),
    );
  const alive = new Set(running.map(({ name }) => name));
  const ended = savedRuns.map(savedRun).filter(({ name }) => name === null || !alive.has(name));
  const order = ({ name, host, pid }: RunSummary): string => `${name ?? ""} ${host} ${pid}`;
  const runs = [running, ended].flatMap((some) => some.sort((a, b) => (order(a) < order(b) ? -1 : 1)));

  const conducted = live.flatMap((fields): CampaignSummary[] => {
    const campaign = asCampaign(fields.campaign);
    return campaign ? [{ ...campaign, state: "running", ...placeOf(fields) }] : [];
  });
  const left = savedCampaigns
    .flatMap((value) => asCampaign(parseFields(value).campaign) ?? [])
    .filter(({ id }) => !conducted.some((other) => other.id === id))
    .map((campaign) => (campaign.state === "running" ? { ...campaign, state: "stopped" } : campaign));
  return { runs, campaigns: [...conducted, ...left] };
}

/** The run of this name, and the campaign of this name with its rows. */
export async function readNamed(manager: JetStreamManager, name: string): ReturnType<typeof readWork> {
  const { runs, campaigns } = await readWork(manager);
  const id = runKey(name);
  const isNamed = (run: RunSummary): boolean => run.name === name || run.campaign === id;
  return { runs: runs.filter(isNamed), campaigns: campaigns.filter((campaign) => campaign.id === id) };
}

export function readQueues({ consumers }: JetStreamManager): Promise<QueueSummary[]> {
  const read = async (role: NodeRole): Promise<QueueSummary> => {
    const info = await ifFound(consumers.info(TASK_STREAM, role));
    return { role, waiting: info?.num_pending ?? 0, taken: info?.num_ack_pending ?? 0 };
  };
  return Promise.all(NODE_ROLES.map(read));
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

/** With `run`, only that run and its result, or that campaign and its rows. Throws an `InputError` if there is neither. */
export async function survey(connection: Connection, run?: string, triesWriting = true): Promise<ClusterStatus> {
  const manager = await managerOf(connection);
  return persist(connection, START_MILLISECONDS, async () => {
    const [work, nodes, queues, trouble] = await Promise.all([
      run === undefined ? readWork(manager) : readNamed(manager, run),
      readNodes(manager),
      readQueues(manager),
      triesWriting ? tryWriting(connection, manager) : undefined,
    ]);
    const status: ClusterStatus = { formatVersion: 1, ...work, nodes, queues, trouble };
    if (run === undefined) return status;
    if (work.runs.length + work.campaigns.length === 0) throw new InputError(`The cluster knows no ${showRun(run)}.`);
    return { ...status, result: await readResult(connection, manager, run) };
  });
}
