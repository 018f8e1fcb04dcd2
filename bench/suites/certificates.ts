import { statSync } from "node:fs";
import { join } from "node:path";
import { type Instance, knownOptima } from "../expected.js";
import { failing, valueFaults } from "../faults.js";
import { geometricMean, median, percent, range, sum } from "../figures.js";
import { inFolder } from "../folder.js";
import { succeed } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";
import { timeSolve } from "../trial.js";

const TIME_LIMIT = 240;
const MOST_OVERHEAD = 0.1;
/** A solve's time varies with its threads' timing, so a row takes the medians of as many rounds as fit. */
const ROUNDS = { most: 5, seconds: 20 };

/** `writing` is the time that a certificate adds between the end of the solve and the end of the process. */
type Seconds = Record<"plain" | "certified" | "verifying" | "writing", number>;

async function round(instance: Instance, certificate: string, timeLimit: number) {
  const plain = await timeSolve(instance, timeLimit);
  const certified = await timeSolve(instance, timeLimit, ["--certificate", certificate]);
  const verifying = await succeed(["verify", instance.path, certificate, "--json"], 2 * timeLimit);
  const [claim] = JSON.parse(verifying.stdout).claims;
  const { answer } = certified;
  const same = claim.lowerBound === answer.lowerBound && claim.upperBound === answer.upperBound;
  const afterwards = (run: typeof plain) => run.seconds - run.answer.stats.seconds;
  return {
    plain: plain.seconds,
    certified: certified.seconds,
    verifying: verifying.seconds,
    writing: afterwards(certified) - afterwards(plain),
    proven: plain.answer.status === "optimal" && answer.status === "optimal",
    wrong: [...valueFaults(instance, answer), ...failing({ "the certificate has other bounds": same })],
  };
}

/**
 * Two runs of one solve differ by more than the target, so a row is judged by the time spent writing.
 * The whole processes are compared over all the rows.
 */
async function certifyRow(instance: Instance, certificate: string, timeLimit: number): Promise<Verdict<Seconds>> {
  const rounds: Awaited<ReturnType<typeof round>>[] = [];
  const spent = () => sum(rounds.map(({ plain, certified, verifying }) => plain + certified + verifying));
  while (rounds.length < ROUNDS.most && spent() < ROUNDS.seconds) {
    rounds.push(await round(instance, certificate, timeLimit));
  }
  const [plain, certified, verifying, writing] = (["plain", "certified", "verifying", "writing"] as const).map((step) =>
    median(rounds.map((each) => each[step])),
  );
  return {
    cells: {
      solve: plain.toFixed(2),
      certified: certified.toFixed(2),
      verify: verifying.toFixed(2),
      added: percent(certified / plain - 1),
      writing: percent(writing / plain),
      kB: Math.ceil(statSync(certificate).size / 1000),
      rounds: rounds.length,
    },
    data: { plain, certified, verifying, writing },
    missed: failing({
      "not proven": rounds.every(({ proven }) => proven),
      "verifying is no faster than solving": verifying < plain,
      [`writing adds over ${percent(MOST_OVERHEAD)}`]: writing <= MOST_OVERHEAD * plain,
    }),
    wrong: rounds.flatMap(({ wrong }) => wrong),
  };
}

export const certificates: Suite<Seconds, string> = {
  name: "certificates",
  about: `Every known optimum is solved without a certificate, solved with one, and verified. Times are medians of up to ${ROUNDS.most} runs.`,
  targets: `Each verifies in less time than it took to solve, and its certificate adds at most ${percent(MOST_OVERHEAD)}.`,
  ...inFolder,
  rows: () =>
    knownOptima().map((instance) => ({
      name: instance.name,
      run: (folder, { timeLimit = TIME_LIMIT }) => certifyRow(instance, join(folder, "row.cert"), timeLimit),
    })),
  conclude(rows) {
    const shares = (step: keyof Seconds) => rows.map(({ data }) => data[step] / data.plain);
    const ratio = geometricMean(shares("certified"));
    return {
      text:
        `With a certificate the process takes ${ratio.toFixed(2)} times as long, as a geometric mean of ${rows.length} rows. ` +
        `Writing the file takes at most ${percent(Math.max(...shares("writing")))} of a solve's time. ` +
        `Verifying takes ${range(shares("verifying"))} times as long as solving.`,
      missed: failing({
        [`a certificate adds over ${percent(MOST_OVERHEAD)} on the whole`]: ratio <= 1 + MOST_OVERHEAD,
      }),
    };
  },
};
