import { markdownTable } from "./markdown.js";
import { Results } from "./results.js";
import type { Settings, Suite, Verdict } from "./suite.js";
import { Table } from "./table.js";

export interface Selection extends Settings {
  readonly only?: RegExp;
  readonly resume?: boolean;
  readonly markdown?: boolean;
}

/** Runs the chosen rows one at a time, and prints and saves each verdict. */
export async function runSuite(suite: Suite, selection: Selection): Promise<Verdict[]> {
  const rows = suite.rows().filter(({ name }) => selection.only?.test(name) ?? true);
  if (rows.length === 0) return [];
  console.log(`\n${suite.name}: ${suite.summary}\n`);
  const results = new Results(suite.name);
  const table = new Table(rows.map(({ name }) => name));
  const verdicts = rows.map(({ name }) => (selection.resume ? results.finished(name, selection) : undefined));
  const context = verdicts.includes(undefined) ? await suite.start?.() : undefined;
  const all: Verdict[] = [];
  try {
    for (const [place, row] of rows.entries()) {
      const verdict = verdicts[place] ?? (await row.run(context, selection));
      if (!verdicts[place]) results.save(row.name, selection, verdict);
      table.print(row.name, verdict);
      all.push(verdict);
    }
  } finally {
    if (context !== undefined) await suite.stop?.(context);
  }
  if (selection.markdown) {
    const lines = all.map(({ cells, wrong }, place) => ({
      row: rows[place].name,
      ...cells,
      ...(wrong.length > 0 && { wrong: wrong.join("; ") }),
    }));
    console.log(`\n${markdownTable(lines)}`);
  }
  const conclusion = suite.conclude?.(new Map(rows.map(({ name }, place) => [name, all[place]])));
  if (!conclusion) return all;
  const { text, missed } = conclusion;
  console.log(["", text, ...missed.map((target) => `missed: ${target}`)].join("\n"));
  return missed.length > 0 ? [...all, { cells: {}, missed, wrong: [] }] : all;
}
