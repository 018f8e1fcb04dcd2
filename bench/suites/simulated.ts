import { rmSync } from "node:fs";
import type { SolveResult } from "../../app/index.js";
import { toPrepared } from "../../app/input.js";
import { instanceNamed } from "../expected.js";
import { failing } from "../faults.js";
import { percent, span } from "../figures.js";
import { markdownTable } from "../markdown.js";
import { answerOf, succeed } from "../measure.js";
import { resultPath } from "../results.js";
import { simulate } from "../simulate.js";
import type { Conclusion, Finished, Suite, Verdict } from "../suite.js";
import { requireWeave, writeWeave } from "../weave.js";

/** Of real time. A simulation runs its workers one after another. */
const TIME_LIMIT = 3600;
const PREPARED = "simulated.graph";

interface Subject {
  readonly name: string;
  path(): Promise<string>;
  readonly budget: number;
  readonly workers: readonly number[];
  /** These are also run for real. */
  readonly real: readonly number[];
  /** The speed-up that the most workers aim at. */
  readonly aim?: number;
}

interface Figures {
  readonly subject: string;
  readonly workers: number;
  readonly seconds: number;
  readonly proven: boolean;
}

let preparing: Promise<unknown> | undefined;

async function preparedWeave(): Promise<string> {
  preparing ??= succeed(["prepare", writeWeave(5), "-o", resultPath(PREPARED), "--quiet"], TIME_LIMIT);
  return preparing.then(() => resultPath(PREPARED));
}

function dense(name: string): Pick<Subject, "name" | "path" | "budget"> {
  const { path, budget } = instanceNamed(`dimacs/${name}`);
  return { name, path: async () => path, budget };
}

const subjects = (): Subject[] => [
  { name: "weave 5 at 1%", path: preparedWeave, budget: 29_046, workers: [1, 2, 4, 16], real: [1, 2], aim: 8 },
  { ...dense("brock200_4 k=20"), workers: [1, 2, 8, 32], real: [1, 2] },
  { ...dense("brock200_1 k=40"), workers: [1, 128], real: [], aim: 80 },
];

/** From the first bounds, which are announced as soon as the graph is loaded. */
async function realSeconds(path: string, budget: number, workers: number, timeLimit: number): Promise<number> {
  const { answer } = await answerOf<SolveResult>(
    ["solve", path, "-k", `${budget}`, "--workers", `${workers}`],
    timeLimit,
  );
  return answer.stats.seconds - answer.stats.history[0].seconds;
}

async function runRow(subject: Subject, workers: number, timeLimit: number): Promise<Verdict<Figures>> {
  const path = await subject.path();
  const { graph } = (await toPrepared(path)).ordering;
  const run = await simulate(graph, subject.budget, workers, AbortSignal.timeout(1000 * timeLimit));
  const real = subject.real.includes(workers) ? await realSeconds(path, subject.budget, workers, timeLimit) : undefined;
  const proven = run.lower === run.upper;
  const cells = {
    bounds: span(run.lower, run.upper),
    "simulated s": run.seconds.toFixed(1),
    "tree nodes": run.nodes,
    "work s": run.workSeconds.toFixed(1),
    "coordinator busy": percent(run.coordinatorSeconds / run.seconds),
    "real s": real?.toFixed(1) ?? "",
    error: real === undefined ? "" : percent(run.seconds / real - 1),
  };
  return {
    cells,
    data: { subject: subject.name, workers, seconds: run.seconds, proven },
    missed: failing({ "not proven": proven }),
    wrong: [],
  };
}

function conclude(rows: readonly Finished<Figures>[]): Conclusion {
  const runs = rows.map(({ data }) => data).filter(({ proven }) => proven);
  const gains = runs.flatMap(({ subject, workers, seconds }) => {
    const one = runs.find((run) => run.subject === subject && run.workers === 1);
    return one && workers > 1 ? { subject, workers, gain: one.seconds / seconds } : [];
  });
  const missed = subjects().flatMap(({ name, workers, aim = 0 }) =>
    gains
      .filter((each) => each.subject === name && each.workers === workers.at(-1) && each.gain < aim)
      .map(() => `${name} under ${aim} times as fast`),
  );
  const lines = gains.map(({ subject, workers, gain }) => ({
    instance: subject,
    workers,
    "simulated speed-up": gain.toFixed(1),
  }));
  return { text: lines.length > 0 ? markdownTable(lines) : "", missed };
}

export const simulated: Suite<Figures, true> = {
  name: "simulated",
  about:
    "**Simulated** runs, as [Scaling](scaling.md) describes them, from when the graph is loaded. `work s` is the time of " +
    "all the tasks together. The runs on one and two workers are also made for real, and `error` is how far the simulated " +
    "time is from the real one.",
  targets: "16 workers are 8 times as fast as one on weave 5, and 128 are 80 times as fast on brock200_1.",
  listsRows: true,
  start: async () => true,
  stop: async () => rmSync(resultPath(PREPARED), { force: true }),
  rows() {
    requireWeave();
    return subjects().flatMap((subject) =>
      subject.workers.map((workers) => ({
        name: `${subject.name} on ${workers}`,
        run: (_, { timeLimit = TIME_LIMIT }) => runRow(subject, workers, timeLimit),
      })),
    );
  },
  conclude,
};
