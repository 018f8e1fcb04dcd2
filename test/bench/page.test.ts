import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { pageWith, type Run } from "../../bench/page.js";
import type { Suite } from "../../bench/suite.js";
import { SUITES } from "../../bench/suites/index.js";

const suites = ["set", "set-b"].map(
  (name): Suite => ({ name, about: `About ${name}.`, targets: "A target.", listsRows: true, rows: () => [] }),
);

function runOf(suite: Suite, seconds: string): Run {
  return {
    suite,
    flags: ["--open-limit 5"],
    machine: "A processor, Node 20",
    date: new Date("2020-02-03"),
    seconds: 1,
    rows: [{ name: "a row", cells: { seconds }, data: undefined, missed: ["too slow"], wrong: [] }],
    conclusion: { text: "A summary.", pictures: [{ file: "lines.svg", title: "Lines", svg: "" }] },
  };
}

test("a measured section gives its command, machine, date and figures, and no target", () => {
  const page = pageWith("", suites, runOf(suites[0], "1.25"));
  const parts = [
    "--write set --open-limit 5\n",
    "A processor, Node 20",
    "2020-02-03",
    "| a row | 1.25 |",
    "(lines.svg)",
  ];
  for (const part of parts) expect(page).toContain(part);
  expect(page).not.toMatch(/A target|too slow/);
});

test("a suite that has not been run has only its description and command", () => {
  const page = pageWith("", suites, runOf(suites[0], "1.25"));
  expect(page.split("## set-b\n")[1]).toBe("\nAbout set-b.\n\n```sh\nnpm run bench -- --write set-b\n```\n");
});

test("a run replaces its own section and leaves the others", () => {
  const write = (...runs: Run[]) => runs.reduce((page, run) => pageWith(page, suites, run), "");
  const [first, other, second] = [runOf(suites[0], "1.25"), runOf(suites[1], "2.5"), runOf(suites[0], "3.75")];
  expect(write(first, other, second)).toBe(write(second, other));
  expect(write(other, second)).toMatch(/3\.75.*2\.5/s);
});

test("the committed page has a section for each suite, and the pictures that it shows", () => {
  const page = readFileSync("docs/benchmarks.md", "utf8");
  expect(page.match(/(?<=^## ).*/gm)).toEqual(SUITES.map(({ name }) => name));
  for (const [, file] of page.matchAll(/^!\[.*\]\((.*)\)$/gm)) expect(existsSync(`docs/${file}`)).toBe(true);
});
