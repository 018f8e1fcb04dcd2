import { randomUUID } from "node:crypto";
import type { Msg } from "nats";
import { outlineOf, packBlock } from "../../proto/graph-blocks.js";
import { encode, GraphOutline, RejectedMessage } from "../../proto/index.js";
import { LinkLost, type RunHost } from "../bus.js";
import type { Connection } from "./connection.js";
import { lastTokens, subjects } from "./names.js";
import { Reassembler } from "./parts.js";
import { respond } from "./requests.js";

const NOTHING = new Uint8Array(0);

/** Takes what nodes send to one run: the other end of each `RunLink`. Gives the way to stop. */
export function serveRun(
  connection: Connection,
  host: RunHost,
  findTask: (id: number) => Uint8Array | undefined,
): () => void {
  const reports = new Reassembler();
  const outline = outlineOf(host.graph);
  const upload = { share: 0, bytes: 0 };
  const sendBlock = (block: number, wanted: number): Uint8Array => {
    const bytes = packBlock(host.graph, outline, block);
    upload.bytes += bytes.length;
    // Several machines may be fetching, and the line follows the first of them.
    if (upload.share === 1 || (block + 1) / wanted > upload.share)
      upload.share = Math.min(1, (block + 1) / wanted) || 0;
    host.uploading?.(upload);
    return bytes;
  };

  const answer = (verb: string, message: Msg): Uint8Array => {
    switch (verb) {
      case "ping":
        return NOTHING;
      case "query":
        return host.answer(message.data);
      case "outline":
        return encode(GraphOutline, outline);
      case "block": {
        const [block, wanted] = message.string().split(" ").map(Number);
        return sendBlock(block, wanted);
      }
      case "task": {
        const task = findTask(Number(message.string()));
        if (!task) throw new LinkLost("the task is no longer wanted");
        return task;
      }
      default:
        throw new RejectedMessage("the request is of no known kind");
    }
  };

  return connection.listen(subjects.run(host.session, "*", "*"), (message) => {
    const [sender, verb] = lastTokens(message.subject, 2);
    const { reply } = message;
    // Otherwise a node could have the coordinator publish where the node itself may not.
    if (reply ? !reply.startsWith(`${subjects.inbox(sender)}.`) : verb !== "report") {
      throw new RejectedMessage("a request wants its reply outside its sender's inbox");
    }
    if (verb !== "report") {
      const receipts = subjects.run(randomUUID(), sender, "receipt");
      return void respond(connection, message, receipts, () => answer(verb, message));
    }
    const report = reports.add(message);
    if (reply) connection.publish(reply);
    if (!report) return;
    host.receive(report);
    host.changed();
  });
}
