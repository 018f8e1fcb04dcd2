import { statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { awaitOutputs, besides } from "../../io/output-file.js";
import { SILENT } from "../../runtime/bus.js";
import { WALL_CLOCK } from "../../runtime/clock.js";
import { MemoryLimit } from "../../runtime/memory.js";
import { openMonitor } from "../../runtime/metrics/monitor.js";
import { REPEATABLE_WORKERS, repeatableBus } from "../../runtime/simulated/repeatable.js";
import { FileStore } from "../../runtime/stores/file-store.js";
import type { RunStore } from "../../runtime/stores/store.js";
import { ThreadBus } from "../../runtime/threads/thread-bus.js";
import { openCluster } from "../cluster.js";
import { type GraphInput, toPrepared } from "../input.js";
import { Instance } from "../instance.js";
import { checkMethod } from "../method-options.js";
import { checkOptions, checkOutputs, type ProblemOptions } from "../options.js";
import { certify } from "./certify.js";
import { Deadline } from "./deadline.js";
import { writeReports } from "./reports.js";
import { readRun } from "./run-reading.js";
import { Session } from "./session.js";

type Defer = (release: () => unknown) => void;

/** A store beside the certificate, whose disk must hold the proof anyway. It is made when it is first needed. */
function spoolFor(certificate: string, defer: Defer): () => Promise<RunStore> {
  // A device or a pipe has no folder to write in.
  const isFile = statSync(certificate, { throwIfNoEntry: false })?.isFile() ?? true;
  const path = besides(isFile ? certificate : join(tmpdir(), "interdict"));
  const store = new FileStore(path);
  let opening: Promise<RunStore> | undefined;
  defer(() => opening && Promise.all([store.close(), rm(path, { force: true })]));
  return () => {
    opening ??= store.open().then(() => store);
    return opening;
  };
}

/** Opens the bus, reads the graph, and releases everything however `work` ends. */
export async function withSession<Answer extends { status: string }>(
  input: GraphInput,
  options: ProblemOptions,
  work: (session: Session) => Promise<Answer>,
): Promise<Answer> {
  checkOptions(options);
  checkMethod(options);
  const { nats, log = SILENT, workers = nats === undefined ? availableParallelism() : 0 } = options;
  const releases: (() => unknown)[] = [];
  const defer: Defer = (release) => void releases.unshift(release);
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
    const spool = options.certificate === undefined ? undefined : spoolFor(options.certificate, defer);

    const instance = await Instance.load(await toPrepared(input, options), options);
    const session = new Session(
      instance,
      { bus: cluster?.bus ?? local, clock, deadline, cluster, checkpoint, spool, cacheBytes },
      options,
    );
    defer(() => session.close());
    defer(memory.watch((error) => session.coordinator.fail(error)));
    if (monitor) defer(monitor.watch({ kind: "run", read: () => readRun(session.coordinator, cluster) }));
    const result = await work(session);
    // Threads that are still winding down would take processor time from the writing.
    const writes = [local.close(), certify(session, result), ...writeReports(session, result)];
    await awaitOutputs(result, writes).finally(() => cluster?.keepResult(result));
    return result;
  } finally {
    for (const release of releases) await release();
  }
}
