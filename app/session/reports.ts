// The plotting library is loaded on demand: that takes longer than many solves.

import { eachClique } from "../../core/graph/cliques.js";
import type { Item } from "../../core/problems/terms.js";
import type { OutputPaths } from "../../io/endings.js";
import { exportFor } from "../../io/export/export.js";
import type { Answer, Findings } from "../../io/findings.js";
import { writeAtomically } from "../../io/output-file.js";
import type { CurveResult } from "../../io/results.js";
import type { Session } from "./session.js";

function findingsOf<A extends Answer>({ run, instance, seconds }: Session, result: A): Findings<A> {
  return {
    result,
    seconds,
    graph: instance.graph,
    ordering: instance.ordering,
    wholeCost: instance.wholeCost,
    naming: instance.naming,
    problem: instance.problem,
    *cliques() {
      yield run.largest.clique;
      for (const list of run.pool.kept) yield* eachClique(list);
    },
  };
}

function isAnswer(result: object): result is Answer {
  return "policy" in result || "points" in result;
}

async function writePage(path: string, findings: Findings): Promise<void> {
  const { reportPage } = await import("../../io/report/index.js");
  await writeAtomically(path, reportPage(findings));
}

async function writePlot(path: string, findings: Findings<CurveResult<Item>>): Promise<void> {
  const { curveFile } = await import("../../io/report/index.js");
  await writeAtomically(path, curveFile(findings));
}

/** Starts to write the page, the plot and the export of a finished session, if its options ask for them. */
export function writeReports(session: Session, result: object): Promise<void>[] {
  const { report, plot, export: exported }: OutputPaths = session.options;
  if (!isAnswer(result)) return [];
  const writes: Promise<void>[] = [];
  if (report !== undefined) writes.push(writePage(report, findingsOf(session, result)));
  if (plot !== undefined && "points" in result) writes.push(writePlot(plot, findingsOf(session, result)));
  if (exported !== undefined) writes.push(writeAtomically(exported, exportFor(exported, findingsOf(session, result))));
  return writes;
}
