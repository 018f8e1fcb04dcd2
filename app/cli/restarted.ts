/** This variable is set for a command that has been started again. */
export const MARK = "INTERDICT_RESTARTED";

/** A signal to the process group then arrives twice: by itself, and from the first process. */
export const IS_RESTARTED = process.env[MARK] !== undefined;

/** Whoever kills the first process means this one. */
export function followParent(): void {
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
}
