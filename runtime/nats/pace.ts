/** Even a slow link carries this much in a moment, so a message of this size is sent whole. */
export const SMALL_BYTES = 2 ** 15;
/** How long a portion may go unconfirmed before the transfer counts as stalled. */
export const STALL_MILLISECONDS = 10_000;

const PORTION_MILLISECONDS = 500;
const MOST_GROWTH = 4;
const MOST_BYTES = 2 ** 23;

/**
 * Sends a large transfer in portions that each take a moment, whatever the link's speed. So a transfer may take any
 * time, and the leases, pings and requests that share its connection never wait long behind it.
 */
export class Pace {
  private portion = SMALL_BYTES;

  /** `send` resolves when its portion has arrived. None is larger than `most`. */
  async carry(
    bytes: Uint8Array,
    send: (portion: Uint8Array, offset: number) => Promise<unknown>,
    most = MOST_BYTES,
  ): Promise<void> {
    for (let offset = 0; offset < bytes.length; ) {
      const size = Math.min(this.portion, most);
      const portion = bytes.subarray(offset, offset + size);
      const started = performance.now();
      await send(portion, offset).catch((error) => {
        this.portion = SMALL_BYTES;
        throw error;
      });
      const fitting = (portion.length * PORTION_MILLISECONDS) / (performance.now() - started);
      this.portion = Math.max(SMALL_BYTES, Math.floor(Math.min(fitting, MOST_GROWTH * size)));
      offset += portion.length;
    }
  }
}
