import { createRequire } from "node:module";
import { join } from "node:path";

/** The package's imports that are loaded as files. */
export type BuiltFile = "#kernel" | "#ordering" | "#reading" | "#worker" | "#search-worker";

/** In the command and its threads, the build sets this to each import's path from the file that runs. */
declare const BUILT_FILES: Record<BuiltFile, string> | undefined;

/** Node's own resolver takes milliseconds to load, and one more for each name. */
export function builtFile(name: BuiltFile): string {
  if (typeof BUILT_FILES === "undefined") return createRequire(import.meta.url).resolve(name);
  return join(__filename, "..", BUILT_FILES[name]);
}
