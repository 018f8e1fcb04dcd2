// The plotting library is loaded on demand: that takes longer than many solves.

import { eachClique } from "../graph/cliques.js";
import { InputError } from "../graph/errors.js";
import { printable } from "../graph/formats/wording.js";
import type { Answer, Findings } from "../report/findings.js";
import { writeAtomically } from "./output-file.js";
import type { Session } from "./session.js";

const OTHER_FORMATS = /\.(pdf|png|jpe?g|gif|webp|eps|docx|xlsx|csv|json)$/i;

export interface ReportPaths {
  readonly report?: string;
  readonly plot?: string;
}

/** A file whose name promises another format would not open. */
export function checkReportNames({ report, plot }: ReportPaths): void {
  const outputs = [
    ["--report", report, "html"],
    ["--plot", plot, "svg"],
  ] as const;
  for (const [flag, path, format] of outputs) {
    if (typeof path !== "string" || !OTHER_FORMATS.test(path)) continue;
    throw new InputError(`${flag} writes ${format.toUpperCase()}, so give ${printable(path)} the ending .${format}.`);
  }
}

function findingsOf<A extends Answer>({ run, problem, seconds }: Session, result: A): Findings<A> {
  const { original, rank } = problem.ordering;
  const inInput = (clique: Uint32Array): Uint32Array => clique.map((v) => original[v]);
  return {
    result,
    seconds,
    graph: problem.graph,
    wholeCost: problem.wholeCost,
    removableCost: run.totalCost,
    costOf: (v) => problem.costs[rank[v]],
    *cliques() {
      yield inInput(run.largest.clique);
      for (const list of run.pool.kept) for (const clique of eachClique(list)) yield inInput(clique);
    },
  };
}

function isAnswer(result: object): result is Answer {
  return "policy" in result || "points" in result;
}

/** Writes the page and the plot that the options ask for. Call it when the session has finished. */
export async function writeReports(session: Session, result: object): Promise<void> {
  const { report, plot }: ReportPaths = session.options;
  if (!isAnswer(result)) return;
  const findings = findingsOf(session, result);
  if (report !== undefined) await writeAtomically(report, (await import("../report/page.js")).reportPage(findings));
  if (plot !== undefined && "points" in result) {
    await writeAtomically(plot, (await import("../report/curve-chart.js")).curveFile({ ...findings, result }));
  }
}
