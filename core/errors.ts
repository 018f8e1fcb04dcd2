/** Bad usage or bad input. The message names the file, the line and the cause, and is fit to show as it is. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** A proof, or a part of one, does not show what it claims. The message says why. */
export class ProofError extends Error {
  override readonly name = "ProofError";
}
