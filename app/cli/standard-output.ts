import { fstatSync, writeFileSync } from "node:fs";
import { writeFault } from "../../io/output-file.js";

const STANDARD_OUTPUT = 1;

/** As opposed to a terminal or a pipe. */
export function isOutputFile(): boolean {
  const stats = fstatSync(STANDARD_OUTPUT);
  return !process.stdout.isTTY && (stats.isFile() || stats.isCharacterDevice());
}

/** Throws an `InputError` if a file cannot take all of it. Node's own stream would pass over a write that falls short. */
export function writeOut(content: string | Uint8Array): void {
  if (!isOutputFile()) return void process.stdout.write(content);
  try {
    writeFileSync(STANDARD_OUTPUT, content);
  } catch (error) {
    throw writeFault("Standard output", error);
  }
}

/** For an answer that took work. If standard output cannot take it, standard error gets it. */
export function writeAnswer(text: string): void {
  try {
    writeOut(text);
  } catch (error) {
    process.stderr.write(text);
    throw error;
  }
}
