/** What a graph and its file may not exceed. docs/formats.md lists the same figures. */
export const LIMITS = {
  vertices: 200_000_000,
  /** Declared vertices beyond two for each edge. Without this, a header alone could claim gigabytes. */
  untouchedVertices: 10_000_000,
  /** Counted before repeats are dropped. Twice this fits a signed 32-bit index. */
  edgeRows: 1_000_000_000,
  labelBytes: 2 ** 30,
  lineBytes: 64 * 2 ** 20,
  unpackedBytes: 64 * 2 ** 30,
  /** Layers of compression. Two is what a browser makes of a .gz file that the server compressed again. */
  nesting: 2,
} as const;
