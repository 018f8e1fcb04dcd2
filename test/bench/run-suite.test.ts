import { rmSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { resultPath } from "../../bench/results.js";
import { conclude, runRows } from "../../bench/run-suite.js";
import type { Suite } from "../../bench/suite.js";
import { limitFor } from "../../bench/trial.js";

test("a row that crashes is wrong, stays out of the conclusion, and is run again on resuming", async () => {
  vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => rmSync(resultPath("sample.json")));
  const crashing = vi.fn(() => Promise.reject(new Error("ended with 1")));
  const sound = vi.fn(async () => ({ cells: {}, data: 1, missed: [], wrong: [] }));
  const suite: Suite = {
    name: "sample",
    about: "",
    rows: () => Object.entries({ crashing, sound }).map(([name, run]) => ({ name, run })),
    conclude: (rows) => ({ text: rows.map(({ name }) => name).join() }),
  };
  const rows = await runRows(suite, {});
  expect(rows.map(({ wrong }) => wrong)).toEqual([["ended with 1"], []]);
  expect(conclude(suite, rows)?.text).toBe("sound");
  await runRows(suite, { resume: true });
  expect([crashing, sound].map(({ mock }) => mock.calls.length)).toEqual([2, 1]);
});

test("the limit for open rows does not shorten a known optimum's", () => {
  const limits = [{ lower: 3, upper: 3 }, { lower: 3, upper: 4 }, {}].map((known) =>
    limitFor(known, { openLimit: 5 }, 60),
  );
  expect(limits).toEqual([60, 5, 5]);
});
