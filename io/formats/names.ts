/** What `--format` accepts. This module imports nothing, so that help text can list them without loading a reader. */
export const FORMAT_NAMES = [
  "edgelist",
  "csv",
  "tsv",
  "adjlist",
  "matrix",
  "dimacs",
  "mtx",
  "metis",
  "pajek",
  "graphml",
  "gexf",
  "gml",
  "json",
] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

export type DocumentFormat = "graphml" | "gexf" | "gml" | "json";
export type LineFormat = Exclude<FormatName, DocumentFormat>;

/** Other names under which people know the formats. */
const ALIASES = new Map<string, FormatName>([
  ["snap", "edgelist"],
  ["konect", "edgelist"],
  ["networkx", "edgelist"],
  ["edges", "edgelist"],
  ["clq", "dimacs"],
  ["dimacsbinary", "dimacs"],
  ["matrixmarket", "mtx"],
  ["net", "pajek"],
  ["nodelink", "json"],
]);

/** The format with this name, in any letter case and with or without hyphens. */
export function formatNamed(name: string): FormatName | undefined {
  const plain = name.toLowerCase().replace(/[-_ ]/g, "");
  return FORMAT_NAMES.find((known) => known === plain) ?? ALIASES.get(plain);
}
