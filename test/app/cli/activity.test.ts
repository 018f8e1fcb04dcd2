import { expect, test, vi } from "vitest";
import { ActivityLine } from "../../../app/cli/activity-line.js";
import { ProgressDisplay } from "../../../app/cli/progress.js";
import { type Activity, prepare } from "../../../app/index.js";
import { newPath } from "../../core/certificate/files.js";
import { temporaryFile } from "../../support/cli.js";
import { range } from "../../support/graphs.js";

test("the time left goes by the pace so far, and a pipe shows its bytes", () => {
  const line = new ActivityLine({ name: "ordering", share: 0.125 }, 100);
  expect(line.at(100)).toBe("ordering, 12%");
  line.advance({ name: "ordering", share: 0.375 });
  expect([line.at(110), line.at(200)]).toEqual(["ordering, 37%, about 25 s left", "ordering, 37%, about 4 min left"]);
  expect(line.advance({ name: "verifying", share: 0.5 })).toBe(false);
  expect(new ActivityLine({ name: "reading", bytes: 3e9 }, 0).at(20)).toBe("reading, 3,000 MB at 150 MB/s");
});

/** What a display writes to a pipe, while `use` sets the process's uptime. */
function piped(use: (display: ProgressDisplay, clock: { now: number }) => void): string[] {
  const lines: string[] = [];
  const clock = { now: 0 };
  const spies = [
    vi.spyOn(process.stderr, "write").mockImplementation((text) => lines.push(String(text)) > 0),
    vi.spyOn(process, "uptime").mockImplementation(() => clock.now),
  ];
  const display = new ProgressDisplay(false);
  use(display, clock);
  display.close();
  for (const spy of spies) spy.mockRestore();
  return lines;
}

test("in a pipe a short activity prints nothing, and one of an hour prints some dozen lines", () => {
  const lines = piped((display, clock) => {
    for (clock.now of [0, 0.5, 1]) display.showActivity({ name: "reading", share: clock.now });
    for (clock.now of range(3600)) display.showActivity({ name: "indexing", share: clock.now / 3600 });
  });
  expect(lines.filter((line) => !/^ +\d+\.\ds {2}indexing, \d+%, about \d+ (s|min) left\n$/.test(line))).toEqual([]);
  expect(lines.length).toSatisfy((count) => count > 20 && count < 50);
});

test("a row that begins late in a campaign shows its tree soon, by the clock of its bounds", () => {
  const lines = piped((display, clock) => {
    clock.now = 7200;
    display.show({ type: "bounds", seconds: 1, lowerBound: 3, upperBound: 4, cuts: 9, foundBy: "heuristic" });
    for (clock.now of [7201, 7207]) display.showTree({ nodesPerSecond: 300, treeNodes: 900, treeDone: 0.5 });
  });
  expect(lines.slice(2)).toEqual(["    8.0s  300 nodes/s, about 50% of the tree done\n"]);
});

const pathFile = () =>
  temporaryFile(
    "path.txt",
    range(300_000)
      .map((u) => `${u} ${u + 1}\n`)
      .join(""),
  );

/** Every stage then seems long enough for a break. */
async function slowly<Result>(work: () => Promise<Result>): Promise<Result> {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => 100 * now++);
  return work().finally(() => clock.mockRestore());
}

test("reading, indexing, ordering and writing each report a share that rises", async () => {
  const heard: Activity[] = [];
  await slowly(() =>
    prepare(pathFile(), { output: newPath("path.bin"), onActivity: (activity) => heard.push(activity) }),
  );
  const names = heard.map(({ name }) => name).filter((name, i, all) => name !== all[i - 1]);
  expect(names).toEqual(["reading", "indexing", "ordering", "writing"]);
  for (const name of names) {
    const shares = heard.filter((each) => each.name === name).map(({ share }) => share);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares.length > 2, shares[0] >= 0, shares.at(-1) <= 1]).toEqual([true, true, true]);
  }
});

test.for(["indexing", "ordering", "writing"])("a signal ends %s at its next break", async (when) => {
  const stop = new AbortController();
  let later = 0;
  const onActivity = ({ name }: Activity) => {
    later += Number(stop.signal.aborted);
    if (name === when) stop.abort(new Error("enough"));
  };
  const options = { output: newPath("path.bin"), onActivity, signal: stop.signal };
  await expect(slowly(() => prepare(pathFile(), options))).rejects.toThrow("enough");
  expect(later).toBe(0);
});
