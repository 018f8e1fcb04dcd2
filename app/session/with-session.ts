import { statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { besides } from "../../io/drafts.js";
import { awaitOutputs } from "../../io/output-file.js";
import { type Bus, SILENT } from "../../runtime/bus.js";
import { WALL_CLOCK } from "../../runtime/clock.js";
import { MemoryLimit, usableThreads } from "../../runtime/memory.js";
import { openMonitor } from "../../runtime/metrics/monitor.js";
import { REPEATABLE_WORKERS, repeatableBus } from "../../runtime/simulated/repeatable.js";
import { FileStore } from "../../runtime/stores/file-store.js";
import { Spool } from "../../runtime/stores/spool.js";
import { ThreadBus } from "../../runtime/threads/thread-bus.js";
import { type Cluster, openCluster } from "../cluster.js";
import { type GraphInput, toPrepared } from "../input.js";
import { Instance } from "../instance.js";
import { checkMethod } from "../method-options.js";
import { type Caller, withWarnings } from "../option-names.js";
import { checkOptions, checkOutputs, type ProblemOptions } from "../options.js";
import { certify, mustDerive } from "./certify.js";
import { Deadline } from "./deadline.js";
import { writeReports } from "./reports.js";
import { readRun } from "./run-reading.js";
import { Session } from "./session.js";

/** Beside the certificate, whose disk must hold the proof anyway. */
function spoolFor(certificate: string): Spool {
  // A device or a pipe has no folder to write in.
  const isFile = statSync(certificate, { throwIfNoEntry: false })?.isFile() ?? true;
  return new Spool(besides(isFile ? certificate : join(tmpdir(), "interdict")), certificate);
}

/** Writes what the options ask for. An error that comes of that, or that ended the run, carries the result. */
async function deliver(session: Session, result: { status: string }, local: Bus, cluster?: Cluster): Promise<void> {
  const { failure, options } = session;
  const derives = mustDerive(session, result) && !session.deadline.interrupted.aborted;
  // Threads that are still winding down would take processor time from the writing.
  const writes = [...(derives ? [] : [local.close()]), ...writeReports(session, result)];
  if (cluster) writes.push(cluster.keepResult(result));
  const announced = Promise.resolve(derives ? options.onDeriving?.(result) : undefined);
  writes.push(announced.then(() => certify(session, result)));
  await awaitOutputs(result, failure ? [Promise.reject(failure.error), ...writes] : writes);
}

/** Opens the bus, reads the graph, and releases everything however `work` ends. */
export async function withSession<Answer extends { status: string }>(
  caller: Caller,
  input: GraphInput,
  given: ProblemOptions,
  work: (session: Session) => Promise<Answer>,
): Promise<Answer> {
  const { options, warnings } = withWarnings(caller, given);
  checkOptions(options);
  checkMethod(options);
  const { nats, log = SILENT, workers = nats === undefined ? usableThreads() : 0 } = options;
  const releases: (() => unknown)[] = [];
  const defer = (release: () => unknown): void => void releases.unshift(release);
  try {
    const deadline = new Deadline(options);
    defer(() => deadline.dispose());
    const memory = new MemoryLimit(options.memory);
    // A repeatable run takes the same course on every machine, so only its user may make its caches smaller.
    const fixed = options.memory === undefined ? Infinity : memory.cacheBytes(REPEATABLE_WORKERS + 1);
    const cacheBytes = options.repeatable ? fixed : memory.cacheBytes(Math.max(1, workers) + 1);
    const { bus: local, clock } = options.repeatable
      ? repeatableBus(cacheBytes)
      : { bus: new ThreadBus(workers, cacheBytes), clock: WALL_CLOCK };
    defer(() => local.close());
    await checkOutputs(typeof input === "string" ? input : undefined, options);
    const monitor = await openMonitor(options, "coordinator");
    defer(() => monitor?.close());
    const cluster = nats === undefined ? undefined : await openCluster(options, local, log, deadline.signal);
    const checkpoint = options.checkpoint === undefined ? cluster?.store : new FileStore(options.checkpoint);
    defer(() => Promise.all([checkpoint?.close(), cluster?.bus.close()]));
    const spool = options.certificate === undefined ? undefined : spoolFor(options.certificate);
    defer(() => spool?.close());

    const graph = await toPrepared(input, options);
    for (const warning of graph.source.warnings ?? []) options.onWarning(warning);
    const instance = await Instance.load(graph, options);
    const session = new Session(
      instance,
      { bus: cluster?.bus ?? local, clock, deadline, cluster, checkpoint, spool, cacheBytes, warnings },
      options,
    );
    defer(() => session.close());
    defer(memory.watch((error) => session.coordinator.fail(error)));
    if (monitor) defer(monitor.watch({ kind: "run", read: () => readRun(session, cluster) }));
    const result = await work(session);
    await deliver(session, result, local, cluster);
    return result;
  } finally {
    for (const release of releases) await release();
  }
}
