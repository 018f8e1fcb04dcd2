const cleanups: (() => unknown)[] = [];

/** Runs when the file's tests have ended, the latest first. Unlike `onTestFinished`, it suits concurrent tests. */
export function atEnd(cleanup: () => unknown): void {
  cleanups.push(cleanup);
}

export async function cleanUp(): Promise<void> {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}
