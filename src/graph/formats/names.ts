/** What `--format` accepts. This module imports nothing, so that help text can list them without loading a reader. */
export const FORMAT_NAMES = ["dimacs", "mtx", "metis", "edgelist", "csv", "tsv"] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

export function isFormatName(name: string): name is FormatName {
  return (FORMAT_NAMES as readonly string[]).includes(name);
}
