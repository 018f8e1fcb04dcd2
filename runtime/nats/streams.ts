// Making and reading JetStream's streams.

import type { JetStreamManager, StreamConfig } from "nats";
import type { Connection } from "./connection.js";
import { apiCode, isFull, isNotFound, RETRY_MILLISECONDS } from "./failures.js";
import { pause } from "./waiting.js";

export const MEBIBYTE = 2 ** 20;
export const HOUR = 3_600_000;
/** Long enough for a cluster to elect its leaders. */
export const START_MILLISECONDS = 15_000;

const MOST_REPLICAS = 3;
const MOST_REFUSALS = 4;
/** The server's codes for too few peers, too few resources, and replicas outside a cluster. */
const CANNOT_REPLICATE = [10005, 10023, 10074];

export function managerOf({ client }: Connection): Promise<JetStreamManager> {
  return client.jetstreamManager({ timeout: 2000, checkAPI: false });
}

/** Gives nothing if the server has no such stream, consumer or message. */
export async function ifFound<Found>(find: Promise<Found>): Promise<Found | undefined> {
  try {
    return await find;
  } catch (error) {
    if (isNotFound(error)) return undefined;
    throw error;
  }
}

function wantedReplicas({ client }: Connection): number {
  return client.info?.cluster ? MOST_REPLICAS : 1;
}

/** Makes a stream with as many replicas as the cluster can give it. `make` must take the stream if it is there. */
export async function replicated<Made>(
  connection: Connection,
  make: (replicas: number) => Promise<Made>,
): Promise<Made> {
  for (let replicas = wantedReplicas(connection), refusals = 0; ; ) {
    try {
      return await make(replicas);
    } catch (error) {
      if (replicas > 1 && CANNOT_REPLICATE.includes(apiCode(error))) replicas--;
      // While another process makes the same stream, the server counts its room twice.
      else if (isFull(error) && ++refusals < MOST_REFUSALS) await pause(RETRY_MILLISECONDS);
      else throw error;
    }
  }
}

export function provideStream(
  connection: Connection,
  { streams }: JetStreamManager,
  config: Partial<StreamConfig> & { name: string },
): Promise<unknown> {
  const provide = async (replicas: number): Promise<unknown> =>
    (await ifFound(streams.info(config.name))) ?? streams.add({ ...config, num_replicas: replicas });
  return replicated(connection, provide);
}

/** Streams that were made while the cluster was smaller grow with it. */
export async function addReplicas(connection: Connection, { streams }: JetStreamManager, names: string[]) {
  const wanted = wantedReplicas(connection);
  if (wanted === 1) return;
  for (const name of names) {
    const info = await ifFound(streams.info(name));
    if (!info || info.config.num_replicas >= wanted) continue;
    await streams.update(name, { num_replicas: wanted }).catch((error) => {
      if (!CANNOT_REPLICATE.includes(apiCode(error))) throw error;
    });
  }
}

/** How many messages each subject that matches the filter holds. */
export async function countsIn(
  { streams }: JetStreamManager,
  stream: string,
  filter: string,
): Promise<Record<string, number>> {
  return (await ifFound(streams.info(stream, { subjects_filter: filter })))?.state.subjects ?? {};
}

/** The matching keys of a bucket, without a consumer and without making the bucket. A deleted key's value is empty. */
export async function readBucket(
  manager: JetStreamManager,
  bucket: string,
  filter: string,
): Promise<[key: string, value: string][]> {
  const [stream, prefix] = [`KV_${bucket}`, `$KV.${bucket}.`];
  const read = async (subject: string): Promise<[string, string]> => {
    const message = await ifFound(manager.streams.getMessage(stream, { last_by_subj: subject }));
    return [subject.slice(prefix.length), message?.string() ?? ""];
  };
  const subjects = Object.keys(await countsIn(manager, stream, prefix + filter));
  const entries: [string, string][] = [];
  // A server drops requests when too many wait.
  for (let at = 0; at < subjects.length; at += 256) {
    entries.push(...(await Promise.all(subjects.slice(at, at + 256).map(read))));
  }
  return entries;
}
