import type { CliqueList } from "../core/graph/cliques.js";
import { rejectUnless } from "../proto/validate.js";

/** Room beyond this many bytes is given back. */
const MOST_KEPT = 1 << 23;

/**
 * Joins the pool's batches in one reused buffer. A worker makes few objects, so its collector runs seldom, and a
 * fresh copy for each task would pile up between collections.
 */
export class Inbox {
  private kept = new Uint8Array(0);

  /** The list lasts until the next call. Throws a `RejectedMessage` if a batch is cut short. */
  join(batches: readonly Uint8Array[]): CliqueList {
    const length = batches.reduce((sum, batch) => sum + batch.length, 0);
    const bytes = length <= this.kept.length ? this.kept : new Uint8Array(Math.max(length, 2 * this.kept.length));
    if (bytes.length <= MOST_KEPT) this.kept = bytes;
    let at = 0;
    for (const batch of batches) {
      rejectUnless(batch.length % 4 === 0, "a list of numbers is cut short");
      bytes.set(batch, at);
      at += batch.length;
    }
    return new Uint32Array(bytes.buffer, 0, length / 4);
  }
}
