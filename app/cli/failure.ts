import { CommanderError } from "commander";
import { InputError, OutOfMemory } from "../../core/errors.js";
import { ClusterError } from "../../runtime/bus.js";
import { Interruption } from "./interruption.js";

/** Says what went wrong on standard error, and returns the exit code for it. */
export function reportFailure(error: unknown): number {
  // Commander has printed its message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const say = (message: string, code: number): number => {
    process.stderr.write(`interdict: ${message}\n`);
    return code;
  };
  if (error instanceof InputError) return say(error.message, 2);
  if (error instanceof ClusterError) return say(error.message, 3);
  if (error instanceof OutOfMemory) return say(error.message, 1);
  if (error instanceof Interruption) return say("Stopped before there was a result.", error.exitCode);
  const detail = error instanceof Error ? (process.env.INTERDICT_DEBUG ? error.stack : error.message) : String(error);
  return say(`The run failed. ${detail}`, 1);
}
