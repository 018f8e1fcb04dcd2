/** How far a long piece of work around the search has come. */
export interface Activity {
  readonly name: "reading" | "indexing" | "ordering" | "writing" | "uploading" | "verifying" | "ranking" | "explaining";
  /** From 0 to 1. It is left out where the whole is not known, as when reading from a pipe. */
  readonly share?: number;
  /** Those read or sent so far, where the work is counted in bytes. */
  readonly bytes?: number;
}

export interface ActivityOptions {
  /** Called many times a second while a graph is read, ordered, written, uploaded or verified. */
  readonly onActivity?: (activity: Activity) => void;
  readonly signal?: AbortSignal;
}
