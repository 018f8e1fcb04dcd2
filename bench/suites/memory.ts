import { instanceNamed } from "../expected.js";
import { failing } from "../faults.js";
import { ALLOWED_GROWTH, levelsOff, quarters } from "../levelling.js";
import { markdownTable } from "../markdown.js";
import type { Suite } from "../suite.js";
import { limitFor, missesOf } from "../trial.js";
import { scrape, type Watched, watchSolve } from "../watched.js";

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

interface Figures {
  readonly timeLimit: number;
  /** By process, the median MB of each quarter. */
  readonly levels: [string, number[]][];
}

export const memory: Suite<Figures> = {
  name: "memory",
  about:
    "A long named run of sanr200_0.9 at a budget of 40, over NATS with one node of each role. Each figure is a " +
    "process's median resident memory in MB, in one quarter of the run.",
  targets: `In a run of ${SECONDS / 60} minutes, each process's last quarter is at most ${100 * ALLOWED_GROWTH}% above its second.`,
  rows: () =>
    [instanceNamed("dimacs/sanr200_0.9 k=40")].map((instance) => ({
      name: instance.name,
      async run(_, settings) {
        const timeLimit = limitFor(instance, settings, SECONDS);
        const interval = Math.max(0.5, timeLimit / SAMPLES);
        const [run, seen] = await watchSolve(instance, { timeLimit, named: true }, (watched) =>
          sample(watched, interval),
        );
        const processes = Object.entries(seen);
        const most = Math.max(...processes.map(([, samples]) => samples.length));
        const conditions = processes.flatMap(([name, samples]) => [
          [`the ${name}'s memory does not level off`, levelsOff(samples)],
          [`the ${name} stopped answering`, samples.length >= 0.75 * most],
        ]);
        const missed = failing({ "the run ended early": run.seconds >= timeLimit, ...Object.fromEntries(conditions) });
        return {
          cells: { seconds: run.seconds.toFixed(0) },
          data: { timeLimit, levels: processes.map(([name, samples]) => [name, quarters(samples).map(Math.round)]) },
          missed: [...missesOf(run, { proof: false }), ...missed],
          wrong: run.wrong,
        };
      },
    })),
  conclude([{ data }]) {
    const lines = data.levels.map(([name, [first, second, third, last]]) => ({
      process: name,
      first,
      second,
      third,
      last,
    }));
    return { text: `The time limit is ${data.timeLimit} s.\n\n${markdownTable(lines)}` };
  },
};
