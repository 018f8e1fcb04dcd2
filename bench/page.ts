// The text of docs/benchmarks.md, which has a section for each suite.

import { markdownTable } from "./markdown.js";
import type { Conclusion, Finished, Suite } from "./suite.js";

const INTRODUCTION = `# Benchmarks

\`npm run bench -- --write SUITE\` writes this page, a section at a time. [Experiments](experiments.md) says
where the graphs come from and how the answers are checked.

Unless a section says otherwise, a time is from one run of the whole process, which includes starting Node and reading
the file. Threads race, so it varies from run to run. Machines of one make also differ, so compare times only within a
section. Bounds that have not met are written \`lower..upper\`.`;

/** One run of a suite. */
export interface Run {
  readonly suite: Suite;
  /** The flags that changed what was measured, as they are typed. */
  readonly flags: readonly string[];
  readonly machine: string;
  readonly date: Date;
  readonly seconds: number;
  readonly rows: readonly Finished[];
  readonly conclusion?: Conclusion;
}

function opening({ name, about, environment }: Suite, flags: readonly string[] = []): string[] {
  const command = [environment ?? [], "npm run bench -- --write", name, flags].flat().join(" ");
  return [`## ${name}`, about, `\`\`\`sh\n${command}\n\`\`\``];
}

function sectionOf({ suite, flags, machine, date, seconds, rows, conclusion }: Run): string[] {
  return [
    ...opening(suite, flags),
    `Measured on ${date.toISOString().slice(0, 10)}, in ${Math.ceil(seconds)} s: ${machine}.`,
    ...(conclusion ? [conclusion.text] : []),
    ...(suite.listsRows ? [markdownTable(rows.map(({ name, cells }) => ({ row: name, ...cells })))] : []),
    ...(conclusion?.pictures ?? []).map(({ title, file }) => `![${title}](${file})`),
  ];
}

/** The page with the run's section replaced. Other measured sections stay as they are, and the rest get no figures. */
export function pageWith(page: string, suites: readonly Suite[], run?: Run): string {
  const measured = page.split(/^(?=## )/m).filter((section) => /^Measured on /m.test(section));
  const sections = suites.flatMap((suite) => {
    if (suite === run?.suite) return sectionOf(run);
    return measured.find((section) => section.startsWith(`## ${suite.name}\n`))?.trimEnd() ?? opening(suite);
  });
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}
