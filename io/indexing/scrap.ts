/** Memory for an array that is needed only for a while. The collector would free it late, with gigabytes at stake. */
export function scrap(bytes: number): ArrayBuffer {
  return new ArrayBuffer(bytes, { maxByteLength: bytes });
}

/** Returns an array's memory to the system now, if it came from `scrap`. Every view of it is then empty. */
export function discard({ buffer }: ArrayBufferView): void {
  if (buffer instanceof ArrayBuffer && buffer.resizable) buffer.resize(0);
}
