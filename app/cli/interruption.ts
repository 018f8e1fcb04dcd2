const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** A signal this soon after the first is the same one. `timeout` sends it twice, and so does a command that has started itself again. */
const ECHO_MILLISECONDS = 300;

/** The reason with which a command's signal aborts. */
export class Interruption extends Error {
  readonly exitCode: number;

  constructor(signal: keyof typeof EXIT_CODES) {
    super(`Stopped by ${signal}.`);
    this.exitCode = EXIT_CODES[signal];
  }
}

/** Runs the work with a signal that the first SIGINT or SIGTERM aborts. A second ends the process at once. */
export async function untilStopped(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const release = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (name: keyof typeof EXIT_CODES): void => controller.abort(new Interruption(name));
  const end = (): void => void setTimeout(release, ECHO_MILLISECONDS).unref();
  controller.signal.addEventListener("abort", end);
  for (const name of SIGNALS) process.on(name, interrupt);
  await work(controller.signal).finally(end);
}

/** The same, for work that a signal cuts short, so that it also sets the exit code. */
export function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  return untilStopped((signal) => {
    signal.addEventListener("abort", () => {
      process.exitCode = signal.reason.exitCode;
    });
    return work(signal);
  });
}
