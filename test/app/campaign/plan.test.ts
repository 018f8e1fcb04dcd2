import { expect, test } from "vitest";
import { readPlan } from "../../../app/campaign/plan.js";
import { InputError } from "../../../core/errors.js";
import { temporaryFile } from "../../support/cli.js";

const planOf = (content: string | Uint8Array) => readPlan(temporaryFile("study.yaml", content), { seed: 7 });

test("a graph takes the file's settings unless it has its own", async () => {
  const { entries } = await planOf(`
budgets: [1%, 5]
timeLimit: 10m
graphs:
  - a.txt
  - { path: b.csv, name: 2024, budgets: 3, timeLimit: 1.5, seed: 2, columns: [from, 2] }
`);
  expect(entries.map(({ name, asked, timeLimit, seed }) => [name, asked, timeLimit, seed])).toEqual([
    ["a.txt", "1%", 600, 7],
    ["a.txt", "5", 600, 7],
    ["2024", "3", 1.5, 2],
  ]);
  expect(entries[2].subject.reading.columns).toEqual(["from", 2]);
});

test.for([
  ["UTF-8 with a byte-order mark", Buffer.from("\ufeffbudgets: 1\r\ngraphs:\r\n- é.txt\r\n")],
  ["UTF-16, as PowerShell writes it,", Buffer.from("\ufeffbudgets: 1\r\ngraphs:\r\n- é.txt\r\n", "utf16le")],
  ["JSON", Buffer.from('{"budgets": [1], "graphs": ["é.txt"]}')],
] as const)("a file in %s is read", async ([, content]) => {
  expect((await planOf(content)).entries).toMatchObject([{ name: "é.txt", asked: "1", timeLimit: Infinity }]);
});

const aliases = [..."bcdefghi"].map((name, i) => `${name}: &${name} [${Array(9).fill(`*${"abcdefgh"[i]}`)}]`);

test.for([
  ["", /line 1: a campaign must have keys such as "graphs"/],
  ["1 2\n2 3\n", /line 1: a campaign must have keys/],
  ["budgets: 1\ngraphs: [a\n", /line 3: this is not YAML/],
  ["budgets: 1\nbudgets: 2\ngraphs: [a]", /line 2: this is not YAML \(Map keys must be unique/],
  [`a: &a [1]\n${aliases.join("\n")}`, /this is not YAML \(Excessive alias/],
  ["budgets: 1", /"graphs" is missing/],
  ["budgets: 1\ngraphs: []", /line 2: "graphs" is empty/],
  ["graphs:\n- a\n", /line 2: an entry of "graphs" has no budgets/],
  ["graphs: [a]\nbudgets: 1\ntime-limit: 5", /line 3: "time-limit" is not known. The keys here are .*timeLimit/],
  ["budgets: 1\ngraphs:\n- name: x\n  file: a", /line 4: "file" is not known/],
  ["graphs: [a]\nbudgets:\n- 1\n- 1.5", /line 4: an entry of "budgets" must be a whole number from 0, or a percentage/],
  ["graphs: [a]\nbudgets: [101%]", /line 2: an entry of "budgets" must be/],
  ["graphs: [a]\nbudgets: 1\ntimeLimit: -3", /line 3: "timeLimit" must be seconds/],
  ["budgets: 1\ngraphs:\n- path: a\n  format: word", /line 4: "format" must be one of/],
  ["budgets: 1\ngraphs:\n- a\n- b\n- a", /line 5: an entry of "graphs" repeats "a" at budget 1/],
  ["budgets: 1\ngraphs: [a]\nseed: 1\nseeds: [2]", /line 4: "seeds" cannot go with "seed"/],
  ["targets: [3]\ngraphs: [a]\nmethod: paper", /line 1: "targets" cannot go with "method: paper"/],
  ["targets: [3, -1]\ngraphs: [a]", /line 1: an entry of "targets" must be a whole number/],
  ["budgets: 1\ngraphs: [a]\nmethod: cplex", /line 3: "method" must be level or paper/],
  ["budgets: 1\ngraphs: [a]\nconfiguration: basic", /line 3: "configuration" needs "method: paper"/],
  ["budgets: 1\ngraphs:\n- path: a\n  configuration: basic", /line 4: "configuration" needs "method: paper"/],
  ['budgets: 1\ngraphs: [a]\n"\\e[2J": 1', /"\\u\{1b\}\[2J" is not known/],
] as const)("the file %j is refused with its line and cause", async ([content, message]) => {
  const error = await planOf(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).toMatch(/^.*study\.yaml, line \d+: .*$/);
});

test("a file that is missing or is not text is refused", async () => {
  await expect(readPlan("no-such.yaml")).rejects.toThrow("no-such.yaml does not exist.");
  await expect(planOf(Uint8Array.of(0x1f, 0x8b, 0x08))).rejects.toThrow(/is not UTF-8 text/);
});
