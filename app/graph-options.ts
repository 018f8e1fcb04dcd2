import type { ReadOptions } from "../io/formats/read-options.js";

const GRAPH_OPTIONS = [
  "format",
  "encoding",
  "columns",
  "header",
  "entry",
  "mutual",
  "project",
  "where",
  "minWeight",
  "weightColumn",
  "ignoreUnknown",
] as const;

type GraphOptions = Pick<ReadOptions, (typeof GRAPH_OPTIONS)[number]>;

/** The reading options that the command's flags and a campaign's graphs give under the library's own names. */
export function graphOptionsIn(given: GraphOptions): GraphOptions {
  return Object.fromEntries(GRAPH_OPTIONS.map((name) => [name, given[name]]));
}
