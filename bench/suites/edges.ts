import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import type { Edge, SolveResult } from "../../app/index.js";
import { counted } from "../../core/wording.js";
import { graphFile } from "../expected.js";
import { failing } from "../faults.js";
import { span } from "../figures.js";
import { markdownTable } from "../markdown.js";
import { answerOf } from "../measure.js";
import type { Finished, Row, Suite, Verdict } from "../suite.js";
import { certified } from "../trial.js";

const TIME_LIMIT = 60;
const AIMS = { networks: 195, dense: 60, timesFaster: 20 };

/** A row of edges/expected.tsv. What is not known is empty. */
type Listed = Record<"file" | "budget" | "optimum" | "rlcmSeconds" | "vertexBound", string>;

interface Figures {
  readonly proven: boolean;
  readonly bounds: string;
  readonly seconds: number;
  readonly timeLimit: number;
  /** Null where RLCM reached its limit. */
  readonly rlcm: number | null;
}

async function edgeRow(
  { file, budget, optimum, rlcmSeconds, vertexBound }: Listed,
  timeLimit: number,
): Promise<Verdict<Figures>> {
  const path = graphFile(file);
  const { answer, seconds } = await certified(path, (flags) =>
    answerOf<SolveResult<Edge>>(["solve", path, "--edges", "-k", budget, ...flags], timeLimit),
  );
  const { lowerBound, upperBound, status } = answer;
  const data = {
    proven: status === "optimal",
    bounds: span(lowerBound, upperBound),
    seconds,
    timeLimit,
    rlcm: optimum ? Number(rlcmSeconds) : null,
  };
  return {
    cells: {
      bounds: data.bounds,
      seconds: seconds.toFixed(2),
      "RLCM optimum": optimum,
      "RLCM s": rlcmSeconds,
      "vertex bound": vertexBound,
    },
    data,
    missed: failing({ "not proven, though RLCM proves it": data.proven || !optimum }),
    wrong: failing({
      [`the listed optimum is ${optimum}`]:
        !optimum || (lowerBound <= Number(optimum) && Number(optimum) <= upperBound),
      [`the vertex bound is ${vertexBound}`]: upperBound >= Number(vertexBound),
    }),
  };
}

function rowsIn(folder: string): Row<Figures, unknown>[] {
  const table = parse<Listed>(readFileSync(graphFile("edges/expected.tsv")), {
    delimiter: "\t",
    columns: true,
    quote: false,
  });
  return table
    .filter(({ file }) => file.startsWith(`${folder}/`))
    .map((listed) => ({
      name: `${listed.file.replace(/^\w+\/|\.clq.*/g, "")} k=${listed.budget}`,
      run: (_, { timeLimit = TIME_LIMIT }) => edgeRow(listed, timeLimit),
    }));
}

function compare(rows: readonly Finished<Figures>[]): { text: string; proven: number; timesFaster: number } {
  const total = (some: typeof rows, of: (data: Figures) => number): number =>
    some.reduce((sum, { data }) => sum + of(data), 0);
  const theirs = rows.filter(({ data }) => data.rlcm !== null);
  const [both, lost] = [true, false].map((proven) => theirs.filter(({ data }) => data.proven === proven));
  const won = rows.filter(({ data }) => data.proven && data.rlcm === null);
  const [own, rlcm] = [total(both, ({ seconds }) => seconds), total(both, (data) => data.rlcm ?? 0)];
  const slower = both.filter(({ data }) => data.seconds > Math.max(1, data.rlcm ?? 0));
  const listing = (heading: string, some: typeof rows): string[] =>
    some.length === 0
      ? []
      : [
          heading,
          markdownTable(
            some.map(({ name, data }) => ({
              row: name,
              bounds: data.bounds,
              seconds: data.seconds.toFixed(1),
              "RLCM s, other hardware": data.rlcm ?? "limit",
            })),
          ),
        ];
  const text = [
    `${both.length + won.length} of ${rows.length} are proven, with a time limit of ${rows[0].data.timeLimit} s each. RLCM proves ${theirs.length} in 600 s each, on other hardware. ` +
      `The ${both.length} that both prove take ${own.toFixed(0)} s together here, and ${rlcm.toFixed(0)} s there.`,
    ...listing(`Only RLCM proves ${counted(lost.length, "row")}:`, lost),
    ...listing(`This solver takes over a second, and longer than RLCM, on ${counted(slower.length, "row")}:`, slower),
    ...listing(`Only this solver proves ${counted(won.length, "row")}:`, won),
  ].join("\n\n");
  return { text, proven: both.length + won.length, timesFaster: rlcm / own };
}

export const edges: Suite<Figures> = {
  name: "edges",
  about:
    "`solve --edges` on the networks and budgets that the authors of RLCM publish results for, with each certificate verified.",
  targets: `All that RLCM proves, ${AIMS.timesFaster} times as fast together, and ${AIMS.networks} in all.`,
  rows: () => rowsIn("edges"),
  conclude(rows) {
    const { text, proven, timesFaster } = compare(rows);
    return {
      text,
      missed: failing({
        [`fewer than ${AIMS.networks} proven`]: proven >= AIMS.networks,
        [`not ${AIMS.timesFaster} times as fast`]: timesFaster >= AIMS.timesFaster,
      }),
    };
  },
};

export const denseEdges: Suite<Figures> = {
  name: "edges-dense",
  about: "The same on their dense DIMACS graphs of 200 vertices.",
  targets: `${AIMS.dense} are proven.`,
  rows: () => rowsIn("dimacs"),
  conclude(rows) {
    const { text, proven } = compare(rows);
    return { text, missed: failing({ [`fewer than ${AIMS.dense} proven`]: proven >= AIMS.dense }) };
  },
};
