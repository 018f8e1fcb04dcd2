/** Bad usage or bad input. The message names the file, the line and the cause, and is fit to show as it is. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** A proof, or a part of one, does not show what it claims. The message says why. */
export class ProofError extends Error {
  override readonly name = "ProofError";
}

/** A confirmed policy and a checked proof disagree, so a separator is wrong, and no bound of the run can be given. */
export class Contradiction extends Error {}

/** A thread or a node has been refused memory, or is about to be. The message is a sentence that says where. */
export class OutOfMemory extends Error {
  override readonly name = "OutOfMemory";
}

export const NO_GUARDS_FLAG = "--disable-wasm-trap-handler";

/** For the error with which a WebAssembly module did not start. One needs next to no memory for that, but many addresses. */
export function explainStart(error: unknown): unknown {
  if (typeof WebAssembly === "undefined")
    return new InputError("The solver needs WebAssembly. Run Node without --jitless.");
  if (!isOutOfMemory(error)) return error;
  return new OutOfMemory(
    `WebAssembly was refused memory. Under "ulimit -v", raise that limit or start Node with ${NO_GUARDS_FLAG}.`,
  );
}

/** Whether this is how we, the engine or HiGHS report that there is no more memory. It may come from another thread. */
export function isOutOfMemory(error: unknown): error is Error {
  const signs = /allocation failed|failed to allocate|out of memory|Memory\.grow|bad_alloc|\(OOM\)|memory limit/i;
  return error instanceof Error && (error.name === "OutOfMemory" || signs.test(error.message));
}

/** Gives the engine's words for a lack of memory a sentence, which says who was refused. */
export function asShortage(error: Error, who: string): OutOfMemory {
  const isOurs = error.name === "OutOfMemory";
  return new OutOfMemory(isOurs ? error.message : `${who} ran out of memory (${error.message}).`);
}
