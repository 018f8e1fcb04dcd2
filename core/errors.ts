/** Bad usage or bad input. The message names the file, the line and the cause, and is fit to show as it is. */
export class InputError extends Error {
  override readonly name = "InputError";
}
