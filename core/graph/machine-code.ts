import { readFileSync, statSync } from "node:fs";
import { Script } from "node:vm";

// V8 first runs WebAssembly as slow code, and optimises it on the side, which takes a good part of a short solve.
// So the build keeps the optimised machine code. Node has no interface for that, but V8 has a function of its own,
// which only a script compiled under --allow-natives-syntax may call. The build keeps that script's bytecode too,
// so no flag changes at run time. V8 refuses the code for another version, other flags or another processor's features.

export const RESTORER = "(function (code, wasm) { return %DeserializeWasmModule(code, wasm); })";

type Restorer = (code: ArrayBuffer, wasm: Uint8Array) => WebAssembly.Module | undefined;

/** A checksum of the rest, and the length of the restorer's bytecode. That follows, and then the machine code. */
const HEADER_BYTES = 8;

export function machineCodePath(wasmPath: string): string {
  return `${wasmPath}.${process.version}-${process.platform}-${process.arch}.code`;
}

/** V8 would run code that is damaged, that is another module's, or that another build of this Node made. */
function checksum(file: Buffer, wasm: Uint8Array): number {
  // Worker threads are handed their modules, and need not load this one.
  const { crc32 } = process.getBuiltinModule("node:zlib");
  return crc32(file.subarray(4), crc32(wasm, crc32(String(statSync(process.execPath).size))));
}

/** What the build writes to `machineCodePath`. */
export function packMachineCode(wasm: Uint8Array, restorer: Uint8Array, code: Uint8Array): Buffer {
  const file = Buffer.concat([Buffer.alloc(HEADER_BYTES), restorer, code]);
  file.writeUInt32LE(restorer.length, 4);
  file.writeUInt32LE(checksum(file, wasm), 0);
  return file;
}

/** The code leaves its bounds checks to Node's trap handler, and V8 does not notice if that is off. */
function lacksTrapHandler(): boolean {
  return /disable[-_]wasm[-_]trap[-_]handler/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
}

/** The module of a .wasm file, already optimised. Undefined unless the build's code suits this process. */
export function restoreModule(wasmPath: string, wasm: Uint8Array): WebAssembly.Module | undefined {
  try {
    const file = readFileSync(machineCodePath(wasmPath));
    if (lacksTrapHandler() || file.readUInt32LE(0) !== checksum(file, wasm)) return undefined;
    const end = HEADER_BYTES + file.readUInt32LE(4);
    // If V8 refuses the bytecode it compiles the source, which is a syntax error.
    const restore: Restorer = new Script(RESTORER, { cachedData: file.subarray(HEADER_BYTES, end) }).runInThisContext();
    return restore(new Uint8Array(file.subarray(end)).buffer, wasm);
  } catch {
    return undefined;
  }
}
