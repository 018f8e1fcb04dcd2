/** What a graph and its file may not exceed. docs/formats.md lists the same figures. */
export const LIMITS = {
  vertices: 200_000_000,
  /** Declared vertices beyond two for each edge. Without this, a header alone could claim gigabytes. */
  untouchedVertices: 10_000_000,
  /** The graph's hash counts both ends of each edge in 32 bits. */
  edges: 2_000_000_000,
  /** Counted before repeats are dropped, so a file may list every edge in both directions. */
  edgeRows: 4_000_000_000,
  labelBytes: 4_000_000_000,
  /** A line that is scanned in place, such as a hub's neighbours in METIS. */
  lineBytes: 64 * 2 ** 20,
  /** A row, an element or a value that is taken apart into strings, which need many times its size. */
  itemBytes: 4 * 2 ** 20,
  /** Elements, objects or lists within each other. */
  depth: 256,
  unpackedBytes: 256 * 2 ** 30,
  /** How many times its own size an archive may unpack to, once that is more than `freelyUnpackedBytes`. */
  packingRatio: 100,
  freelyUnpackedBytes: 32 * 2 ** 20,
  /** Layers of compression. Two is what a browser makes of a .gz file that the server compressed again. */
  layers: 2,
  /** A zip archive has its index at the end, so one that is not a file of its own is held in memory. */
  heldZipBytes: 256 * 2 ** 20,
  zipEntries: 10_000,
  /** The integers of the solver's bounds stay exact with costs up to this. */
  /** With --edges, each is a variable in every worker's kernel. */
  removableEdges: 20_000_000,
  cost: 1_000_000_000,
} as const;
