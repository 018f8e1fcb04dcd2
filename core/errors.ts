/** Bad usage or bad input. The message names the file, the line and the cause, and is fit to show as it is. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** A proof, or a part of one, does not show what it claims. The message says why. */
export class ProofError extends Error {
  override readonly name = "ProofError";
}

/** A thread or a node has been refused memory, or is about to be. The message is a sentence that says where. */
export class OutOfMemory extends Error {
  override readonly name = "OutOfMemory";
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
