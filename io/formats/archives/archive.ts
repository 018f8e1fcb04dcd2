import type { InputError } from "../../../core/errors.js";
import { grouped, printable } from "../../../core/wording.js";
import type { Chunks } from "../input/chunks.js";
import { fileFault } from "../input/faults.js";
import { LIMITS } from "../limits.js";

export interface Packed {
  readonly chunks: Chunks;
  readonly name: string;
  /** A path that holds the same bytes, if there is one. */
  readonly file?: string;
  /** The file that the user wants from an archive of several. */
  readonly entry?: string;
  /** Aborted when reading ends, for whatever reason. */
  readonly signal: AbortSignal;
}

export interface Unpacked {
  readonly chunks: Chunks;
  /** The name in the archive of the file that was chosen. */
  readonly entry?: string;
}

export function checkUnpackedSize(name: string, packed: number, unpacked: number): void {
  if (unpacked > LIMITS.unpackedBytes) {
    throw fileFault(name, `unpacks to more than the limit of ${grouped(LIMITS.unpackedBytes)} bytes.`);
  }
  if (unpacked > LIMITS.freelyUnpackedBytes && unpacked > LIMITS.packingRatio * packed) {
    const cause = `unpacks to more than the limit of ${LIMITS.packingRatio} times its size.`;
    throw fileFault(name, `${cause} If it is a graph, unpack it first.`);
  }
}

export function endsEarly(name: string, kind: string): InputError {
  return fileFault(name, `is a ${kind} archive that ends early. The file may be cut short.`);
}

export function damaged(name: string, kind: string, cause: string): InputError {
  return fileFault(name, `is a damaged ${kind} archive (${printable(cause)}).`);
}
