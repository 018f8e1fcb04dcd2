import { constants, type Stats } from "node:fs";
import { access, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError, isOutOfMemory } from "../core/errors.js";
import { printable } from "../core/wording.js";
import { besides, dropDrafts } from "./drafts.js";

export type Content = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would pass the limit on a file's size",
  ENAMETOOLONG: "its name is too long",
};

export function isDiskFull(error: unknown): boolean {
  return ["ENOSPC", "EDQUOT", "EFBIG"].includes((error as NodeJS.ErrnoException).code ?? "");
}

/** The system's refusal in a person's words. Any other error is returned as it is. */
export function writeFault(path: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall ? new InputError(`${printable(path)} cannot be written: ${CAUSES[code] ?? code}.`) : error;
}

/** Follows links, so that the file is replaced and the link stays. */
async function resolve(path: string): Promise<{ target: string; existing?: Stats }> {
  if (typeof path !== "string" || path === "") throw new InputError("The name of an output file is empty.");
  const existing = await stat(path).catch((error) => (error.code === "ENOENT" ? undefined : Promise.reject(error)));
  if (existing?.isDirectory() || /[\\/]$/.test(path)) throw writeFault(path, { code: "EISDIR", syscall: "open" });
  return { target: existing?.isFile() ? await realpath(path) : path, existing };
}

/** Throws an `InputError` unless the path can be written. It leaves an existing file as it is. */
export async function checkWritable(path: string): Promise<void> {
  try {
    const { target, existing } = await resolve(path);
    if (existing) await access(target, constants.W_OK);
    if (existing && !existing.isFile()) return;
    const probe = besides(target);
    await writeFile(probe, "", { flag: "wx" });
    await rm(probe);
    await dropDrafts(target);
  } catch (error) {
    // The answer is worth having even so, and there may be room by then.
    if (!isDiskFull(error)) throw writeFault(path, error);
  }
}

/**
 * Streams the content to a file, which holds all of the old content or all of the new whatever happens. The draft lies
 * beside it, or in the folder `drafts`.
 */
export async function writeAtomically(path: string, content: Content, drafts?: string): Promise<void> {
  let draft: string | undefined;
  try {
    const { target, existing } = await resolve(path);
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) return await writeFile(target, content);
    // A file cannot be renamed from one disk to another.
    const isNear = drafts !== undefined && (await stat(drafts)).dev === (await stat(dirname(target))).dev;
    draft = besides(isNear ? join(drafts, basename(target)) : target);
    const file = await open(draft, "wx", existing?.mode);
    try {
      // The umask has narrowed the mode. Some file systems have no modes to set.
      if (existing) await file.chmod(existing.mode).catch(() => {});
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    if (draft) await rm(draft, { force: true }).catch(() => {});
    throw writeFault(path, error);
  }
}

/** The run has its answer, but one of its files could not be written, as on a disk that has filled up. */
export class UnwrittenOutput extends InputError {
  constructor(
    message: string,
    readonly result: object,
  ) {
    super(message);
  }
}

/** The error that ended a run, with the run's best result as its `result`. */
export function withResult(error: unknown, result: object): Error & { result: object } {
  if (error instanceof InputError) return new UnwrittenOutput(error.message, result);
  return Object.assign(error instanceof Error ? error : new Error(String(error)), { result });
}

/** The best result of the run that the error ended, if it had one. */
export function resultOf<Result>(error: unknown): Result | undefined {
  return error instanceof Error ? (error as { result?: Result }).result : undefined;
}

/** Waits for every write, so that one that fails loses neither the others nor the result. */
export async function awaitOutputs(result: object, writes: readonly Promise<void>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(writes)) {
    if (outcome.status === "fulfilled") continue;
    if (isOutOfMemory(outcome.reason))
      throw new UnwrittenOutput("There was no memory left to write an output file.", result);
    throw withResult(outcome.reason, result);
  }
}
