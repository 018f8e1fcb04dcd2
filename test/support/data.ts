import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of public graphs and sample inputs, which is no part of the package. */
export const DATA = resolve(process.env.INTERDICT_DATA ?? fileURLToPath(new URL("../../../shared", import.meta.url)));

/** The path of a file in the data folder. Without the file, `skip` (from the test's context) is told why. */
export function dataFile(name: string, skip: (reason: string) => void): string {
  const path = join(DATA, name);
  if (!existsSync(path)) skip(`${path} is missing; set INTERDICT_DATA to the data folder`);
  return path;
}
