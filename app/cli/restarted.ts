/** This variable is set for a command that has been started again. */
export const MARK = "INTERDICT_RESTARTED";

export const IS_RESTARTED = process.env[MARK] !== undefined;

/** Whoever kills the first process means this one. */
export function followParent(): void {
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
}
