import { failing } from "../faults.js";
import { ALLOWED_GROWTH, levelsOff, quarters } from "../levelling.js";
import type { Suite } from "../suite.js";
import { denseInstance, scrape, type Watched, watchSolve } from "../watched.js";

const SECONDS = 20 * 60;
const SAMPLES = 240;

/** Each process's resident memory in MB, at even intervals until the solve ends. */
async function sample({ addresses, varz, after }: Watched, interval: number): Promise<Record<string, number[]>> {
  const readers = Object.entries(addresses).map(
    ([name, address]) => [name, async () => (await scrape(address))("process_resident_memory_bytes")] as const,
  );
  readers.push(["server", async () => (await (await fetch(varz)).json()).mem]);
  const samples = Object.fromEntries(readers.map(([name]) => [name, [] as number[]]));
  while (await after(interval)) {
    for (const [name, read] of readers) {
      // The coordinator does not answer before it has started or after it has ended.
      const bytes = await read().catch(() => 0);
      if (bytes > 0) samples[name].push(bytes / 1e6);
    }
  }
  return samples;
}

export const memory: Suite = {
  name: "memory",
  summary:
    `A named run of ${SECONDS / 60} minutes, or of --time-limit. Each cell is a process's median MB in each quarter of it, ` +
    `and the last is at most ${100 * ALLOWED_GROWTH}% above the second.`,
  rows: () =>
    [denseInstance("sanr200_0.9 k=40")].map((instance) => ({
      name: instance.name,
      async run(_, { timeLimit = SECONDS }) {
        const interval = Math.max(0.5, timeLimit / SAMPLES);
        const [{ cells, missed, wrong }, seen] = await watchSolve(instance, { timeLimit, named: true }, (watched) =>
          sample(watched, interval),
        );
        const processes = Object.entries(seen);
        const levels = processes.map(([name, samples]) => [name, quarters(samples).map(Math.round).join("/")]);
        const most = Math.max(...processes.map(([, samples]) => samples.length));
        const conditions = processes.flatMap(([name, samples]) => [
          [`the ${name}'s memory does not level off`, levelsOff(samples)],
          [`the ${name} stopped answering`, samples.length >= 0.75 * most],
        ]);
        const early = failing({ "the run ended early": Number(cells.seconds) >= timeLimit });
        return {
          // The padding makes each heading as wide as its cell.
          cells: Object.fromEntries(levels.map(([name, text]) => [name.padStart(text.length), text])),
          missed: [...missed, ...early, ...failing(Object.fromEntries(conditions))],
          wrong,
        };
      },
    })),
};
