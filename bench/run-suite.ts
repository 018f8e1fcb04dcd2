import { writeFileSync } from "node:fs";
import { Results, resultPath } from "./results.js";
import type { Conclusion, Finished, Settings, Suite, Verdict } from "./suite.js";
import { Table } from "./table.js";

export interface Selection extends Settings {
  readonly only?: RegExp;
  readonly resume?: boolean;
}

function failure({ message }: Error): Verdict {
  return { cells: {}, data: undefined, missed: [], wrong: [message] };
}

/** Runs the chosen rows one at a time, and prints and saves each verdict. */
export async function runRows(suite: Suite, selection: Selection): Promise<Finished[]> {
  const rows = suite.rows().filter(({ name }) => selection.only?.test(name) ?? true);
  if (rows.length === 0) return [];
  console.log(`\n${suite.name}: ${suite.targets ?? "No targets."}\n`);
  const results = new Results(suite.name, selection);
  const table = new Table(rows.map(({ name }) => name));
  const saved = rows.map(({ name }) => (selection.resume ? results.finished(name) : undefined));
  const context = saved.includes(undefined) ? await suite.start?.() : undefined;
  const finished: Finished[] = [];
  try {
    for (const [place, row] of rows.entries()) {
      const verdict = saved[place] ?? (await row.run(context, selection).catch(failure));
      if (!saved[place]) results.save(row.name, verdict);
      table.print(row.name, verdict);
      finished.push({ ...verdict, name: row.name });
    }
  } finally {
    if (context !== undefined) await suite.stop?.(context);
  }
  return finished;
}

/** Prints the suite's conclusion, and saves its pictures with the results. */
export function conclude(suite: Suite, rows: readonly Finished[]): Conclusion | undefined {
  const sound = rows.filter(({ wrong }) => wrong.length === 0);
  const conclusion = sound.length > 0 ? suite.conclude?.(sound) : undefined;
  if (!conclusion) return undefined;
  console.log(`\n${conclusion.text}`);
  for (const target of conclusion.missed ?? []) console.log(`missed: ${target}`);
  for (const { file, svg } of conclusion.pictures ?? []) {
    writeFileSync(resultPath(file), svg);
    console.log(`Wrote ${resultPath(file)}`);
  }
  return conclusion;
}
