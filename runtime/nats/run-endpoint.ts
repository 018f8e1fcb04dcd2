import type { Msg } from "nats";
import { RejectedMessage } from "../../proto/index.js";
import { LinkLost, type RunHost } from "../bus.js";
import { lastingFailure } from "./failures.js";
import { storeGraph } from "./graph-store.js";
import { lastTokens, subjects } from "./names.js";
import { Reassembler } from "./parts.js";
import { respond } from "./requests.js";
import type { Stores } from "./stores.js";
import { oneAtATime } from "./waiting.js";

const NOTHING = new Uint8Array(0);

/**
 * Takes what nodes send to one run: the other end of each `RunLink`. Gives the way to stop, which resolves when no
 * upload of the graph is under way.
 */
export function serveRun(
  stores: Stores,
  host: RunHost,
  findTask: (id: number) => Uint8Array | undefined,
): () => Promise<void> {
  const { connection } = stores;
  const reports = new Reassembler();
  let upload: Promise<void> | undefined;
  // The graph is stored only when a node asks, since nodes keep the graphs of the runs before.
  const restoreGraph = oneAtATime(async (unusable: string) => {
    try {
      upload = storeGraph(stores.graphs, host.graphName, host.graph, unusable);
      await upload;
    } catch (error) {
      const lasting = lastingFailure(connection, error);
      if (lasting) host.fail(lasting);
      throw error;
    }
  });

  const answer = async (verb: string, message: Msg): Promise<Uint8Array> => {
    switch (verb) {
      case "ping":
        return NOTHING;
      case "query":
        return host.answer(message.data);
      case "graph":
        await restoreGraph(message.string());
        return NOTHING;
      case "task": {
        const task = findTask(Number(message.string()));
        if (!task) throw new LinkLost("the task is no longer wanted");
        return task;
      }
      default:
        throw new RejectedMessage("the request is of no known kind");
    }
  };

  const stop = connection.listen(subjects.run(host.session, "*", "*"), (message) => {
    const [sender, verb] = lastTokens(message.subject, 2);
    if (verb === "report") {
      const report = reports.add(message);
      if (!report) return;
      host.receive(report);
      host.changed();
    } else if (message.reply?.startsWith(`${subjects.inbox(sender)}.`)) {
      void respond(connection, message, () => answer(verb, message));
    } else {
      // Otherwise a node could have the coordinator publish where the node itself may not.
      throw new RejectedMessage("a request wants its reply outside its sender's inbox");
    }
  });
  return async () => {
    stop();
    await upload?.catch(() => undefined);
  };
}
