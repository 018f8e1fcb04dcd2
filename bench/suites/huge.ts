import { readFileSync, rmSync } from "node:fs";
import type { SolveResult } from "../../app/index.js";
import { type NodeProcess, startCluster } from "../../test/support/cluster.js";
import { failing } from "../faults.js";
import { span } from "../figures.js";
import { markdownTable } from "../markdown.js";
import { answerOf, commandIn, succeed } from "../measure.js";
import { otherBuild, VARIABLE } from "../other-build.js";
import { resultPath } from "../results.js";
import type { Conclusion, Finished, Row, Suite, Verdict } from "../suite.js";
import { certified } from "../trial.js";
import { requireWeave, writeWeave } from "../weave.js";

const SECONDS_A_ROUND = 24;
const MOST_NODE_MEGABYTES = 700;
/** Verifying reads the graph again, which takes most of the time. */
const MOST_VERIFIED_ROUNDS = 25;
const LEAST_LIMIT = 240;
/** Linux counts CPU time in these. */
const TICKS_A_SECOND = 100;

interface Figures {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

interface Case {
  readonly rounds: number;
  readonly seed?: number;
  readonly budget?: string;
  readonly way: "1 worker" | "2 workers" | "NATS" | "other build";
  readonly mostMegabytes?: number;
}

const SMALL = [{}, { seed: 2, budget: "0.5%" }, { seed: 3, budget: "5%" }].map((each) => ({ rounds: 5, ...each }));
const CASES: readonly Case[] = [
  ...SMALL.flatMap((each) =>
    (["1 worker", "2 workers", "NATS", "other build"] as const).map((way) => ({ ...each, way })),
  ),
  { rounds: 25, way: "2 workers", mostMegabytes: 4000 },
  { rounds: 127, way: "2 workers", mostMegabytes: 18_000 },
];

const nameOf = ({ rounds, seed = 1, budget = "1%", way }: Case): string =>
  `weave ${rounds} ${seed} at ${budget}, ${way}`;

function usageOf({ child }: NodeProcess): Omit<Figures, "seconds"> {
  const [stat, status] = ["stat", "status"].map((file) => readFileSync(`/proc/${child.pid}/${file}`, "latin1"));
  const [user, system] = stat.split(") ")[1].split(" ").slice(11, 13).map(Number);
  return {
    cpuSeconds: (user + system) / TICKS_A_SECOND,
    megabytes: (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6,
  };
}

async function solveCase(given: Case, timeLimit: number): Promise<Verdict<Figures>> {
  const {
    rounds,
    seed = 1,
    budget = "1%",
    way,
    mostMegabytes = way === "NATS" ? MOST_NODE_MEGABYTES : Infinity,
  } = given;
  const path = writeWeave(rounds, seed);
  const cluster = way === "NATS" ? await startCluster(["separator", "separator", "heuristic"]) : undefined;
  try {
    const flags = cluster ? ["--nats", cluster.url] : ["--workers", way === "1 worker" ? "1" : "2"];
    const solve = async (more: string[], script?: string) => ({
      ...(await answerOf<SolveResult>(["solve", path, "-k", budget, ...flags, ...more], timeLimit, script)),
      nodes: cluster?.nodes.map(usageOf) ?? [],
    });
    const script = way === "other build" ? commandIn(otherBuild()) : undefined;
    const run = script || rounds > MOST_VERIFIED_ROUNDS ? await solve([], script) : await certified(path, solve);
    const { answer, seconds, nodes } = run;
    const cpuSeconds = nodes.reduce((sum, node) => sum + node.cpuSeconds, run.cpuSeconds);
    const megabytes = cluster ? Math.max(...nodes.map((node) => node.megabytes)) : run.megabytes;
    const bounds = span(answer.lowerBound, answer.upperBound);
    return {
      cells: { bounds, seconds: seconds.toFixed(1), "CPU s": Math.round(cpuSeconds), MB: Math.round(megabytes) },
      data: { seconds, cpuSeconds, megabytes },
      missed: failing({
        "not proven": answer.status === "optimal" || way === "other build",
        [`over ${mostMegabytes} MB`]: megabytes <= mostMegabytes,
        "over 20 minutes": seconds <= 1200,
      }),
      wrong: [],
    };
  } finally {
    await cluster?.stop();
  }
}

/** `interdict info` reads and orders a graph, and does nothing else. */
function loading(kind: "text" | "prepared file"): Row<Figures, unknown> {
  const run = async (): Promise<Verdict<Figures>> => {
    const [text, prepared] = [writeWeave(5), resultPath("weave-5.graph")];
    if (kind !== "text") await succeed(["prepare", text, "-o", prepared, "--quiet"], LEAST_LIMIT);
    const { seconds, cpuSeconds, megabytes } = await succeed(["info", kind === "text" ? text : prepared], LEAST_LIMIT);
    rmSync(prepared, { force: true });
    const cells = {
      bounds: "",
      seconds: seconds.toFixed(1),
      "CPU s": Math.round(cpuSeconds),
      MB: Math.round(megabytes),
    };
    return { cells, data: { seconds, cpuSeconds, megabytes }, missed: [], wrong: [] };
  };
  return { name: `weave 5 1, loading the ${kind}`, run };
}

/** Each is one row's figure over another's, with the most that it aims at. */
const RATIOS: readonly (readonly [over: string, under: string, figure: keyof Figures, most: number])[] = [
  ...SMALL.flatMap((each) => {
    const [one, two, nats, other] = (["1 worker", "2 workers", "NATS", "other build"] as const).map((way) =>
      nameOf({ ...each, way }),
    );
    return [
      [two, one, "seconds", 1 / 1.6],
      [two, other, "seconds", 0.5],
      [nats, two, "seconds", 1.5],
      [nats, two, "cpuSeconds", 1.5],
    ] as const;
  }),
  [nameOf({ rounds: 25, way: "2 workers" }), nameOf({ rounds: 5, way: "2 workers" }), "seconds", 6],
  [loading("prepared file").name, loading("text").name, "seconds", 0.2],
];

function conclude(rows: readonly Finished<Figures>[]): Conclusion {
  const found = RATIOS.flatMap(([over, under, figure, most]) => {
    const [top, bottom] = [over, under].map((wanted) => rows.find(({ name }) => name === wanted)?.data[figure]);
    return top && bottom ? { over, under, figure, most, ratio: top / bottom } : [];
  });
  const figures = { seconds: "time", cpuSeconds: "CPU time", megabytes: "memory" };
  const lines = found.map(({ over, under, figure, ratio }) => ({
    row: over,
    against: under,
    of: figures[figure],
    ratio: ratio.toFixed(2),
  }));
  const missed = found.filter(({ ratio, most }) => ratio > most);
  return {
    text: lines.length > 0 ? markdownTable(lines) : "",
    missed: missed.map(
      ({ over, under, figure, most }) => `${figures[figure]} of ${over} over ${most.toFixed(2)} of ${under}`,
    ),
  };
}

export const huge: Suite<Figures> = {
  name: "huge",
  about:
    "The graphs of `weave.mjs ROUNDS SEED`, which has 7.9 million edges a round, read from text. Up to 25 rounds, each run " +
    "of this build writes a certificate, which is then verified. NATS means a coordinator without workers, two separator nodes and a " +
    "heuristic node on loopback. Its CPU time is that of those four processes, and its memory that of the largest node.",
  targets:
    "Two workers are 1.6 times as fast as one and twice as fast as the other build. NATS takes 1.5 times their time and " +
    "CPU time, and a node 700 MB. 25 rounds take 6 times as long as 5, in 4 GB, and 127 are " +
    "proven in 20 minutes and 18 GB. A prepared file loads in a fifth of the time.",
  environment: `${VARIABLE}=FOLDER`,
  listsRows: true,
  rows() {
    requireWeave();
    const solves = CASES.filter(({ way }) => way !== "other build" || process.env[VARIABLE]).map(
      (each): Row<Figures, unknown> => ({
        name: nameOf(each),
        run: (_, { timeLimit = Math.max(LEAST_LIMIT, SECONDS_A_ROUND * each.rounds) }) => solveCase(each, timeLimit),
      }),
    );
    return [loading("text"), loading("prepared file"), ...solves];
  },
  conclude,
};
