import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { block, curve, evaluate, explain, prepare, readGraph, solve } from "../../../app/index.js";
import { toCsv } from "../../../io/report/csv.js";
import { reportPage } from "../../../io/report/page.js";
import { neighbourSets } from "../../support/brute-force.js";
import { temporaryFile } from "../../support/cli.js";
import { communityGraph, completeGraph, disjointUnion, graphOf, randomGraph, range } from "../../support/graphs.js";
import { accessibilityFaults, DESKTOP, overflow, PHONE, useBrowser, visibleRows } from "./browser.js";
import { findingsOf, HARBOUR, reported } from "./support.js";

const open = useBrowser();

/** Its clique number is far out of reach. It is prepared, since an abort while a graph is being ordered rejects. */
const HARD = await prepare(randomGraph(400, 0.9, 1));
const TWO_CLIQUES = disjointUnion(completeGraph(6), completeGraph(5));

const STATES = [
  [
    "an optimum",
    (o) => solve(TWO_CLIQUES, { ...o, budget: 3 }),
    "Removing 3 vertices shrinks the largest clique from 6 to 4.",
    "Proven optimal",
  ],
  [
    "an empty policy",
    (o) => solve(TWO_CLIQUES, { ...o, budget: 0 }),
    "No removal within a budget of 0 shrinks the largest clique, which has 6 vertices.",
    "Proven optimal",
  ],
  [
    "a budget that removes everything",
    (o) => solve(TWO_CLIQUES, { ...o, budget: 99 }),
    "Removing 11 vertices shrinks the largest clique from 6 to 0.",
    "Proven optimal",
  ],
  [
    "an empty graph",
    (o) => curve([], o),
    "The graph has no vertices, so there is nothing to remove.",
    "Proven optimal",
  ],
  [
    "a graph without edges",
    (o) => block(graphOf(3, []), { ...o, target: 1 }),
    "Nothing needs to be removed: no clique is larger than 1.",
    "Proven optimal",
  ],
  [
    "a time limit",
    (o) => solve(HARD, { ...o, budget: 20, timeLimit: 0.5 }),
    /no clique (is )?larger than \d+\.$/,
    "Not proven",
  ],
  [
    "an interruption before any work",
    (o) => curve(HARD, { ...o, signal: AbortSignal.abort() }),
    /^No useful removal within a budget of 40 was found yet/,
    "Not proven",
  ],
  [
    "a curve",
    (o) => curve(HARBOUR, { ...o, budgets: [0, 2, 4, 8, 1000] }),
    /^Removing \d+ vertices shrinks the largest clique from 7 to 0\.$/,
    "Proven optimal",
  ],
  [
    "costs",
    (o) => block(TWO_CLIQUES, { ...o, target: 5, costs: { 0: 7 }, protect: [1, 2, 3, 4, 5] }),
    "Removing 1 vertex, at a cost of 7, leaves no clique larger than 5.",
    "Proven optimal",
  ],
  [
    "a target out of reach",
    (o) => block(TWO_CLIQUES, { ...o, target: 2, protect: [0, 1, 2] }),
    "No removal brings the largest clique down to 2.",
    "Proven impossible",
  ],
  [
    "a target with no policy yet",
    (o) => block(HARD, { ...o, target: 5, protect: range(200), signal: AbortSignal.abort() }),
    "No removal that brings the largest clique down to 5 was found yet.",
    "Not proven",
  ],
  ["an explanation", (o) => explain(HARBOUR, { ...o, budget: 4 }), /^Removing \d vertices shrinks/, "Proven optimal"],
  [
    "a given list",
    (o) => evaluate(TWO_CLIQUES, { ...o, policy: [0, 1] }),
    "Removing 2 vertices leaves a largest clique of 5.",
    "Not proven",
  ],
  [
    "edges",
    (o) => explain(HARBOUR, { ...o, edges: true, budget: 3 }),
    /^Removing \d edges? shrinks the largest clique/,
    "Proven optimal",
  ],
  [
    "weights",
    (o) => curve(TWO_CLIQUES, { ...o, vertexWeights: { 0: 1e9, 7: 30 }, budgets: [0, 1] }),
    "Removing 1 vertex shrinks the heaviest clique from 1,000,000,005 to 34.",
    "Proven optimal",
  ],
] as const;

test.each(STATES)(
  "the page for %s states the answer, is accessible and fits a phone",
  async (_, start, headline, status) => {
    const page = await open((await reported(start)).report, PHONE);
    expect(await page.textContent("h1")).toMatch(headline);
    expect(await page.textContent(".status")).toBe(status);
    expect(await page.innerHTML("main")).not.toMatch(/NaN|undefined|null|Infinity|\[object/);
    expect(await overflow(page)).toBe(0);
    expect(await accessibilityFaults(page)).toEqual([]);
  },
);

test("the page shows its parts in order, legibly, on a desktop and a phone, in light and dark", async () => {
  const { report } = await reported((options) =>
    curve(HARBOUR, { ...options, budgets: [2, 4, 8], protect: ["Ferry"] }),
  );
  for (const options of [DESKTOP, { ...PHONE, colorScheme: "dark" } as const]) {
    const page = await open(report, options);
    const headings = [
      "What each budget achieves",
      "Who is removed, and why",
      "Some of the largest groups",
      "About this run",
      "How the solver closed in",
    ];
    expect(await page.locator("h2").allTextContents()).toEqual(headings);
    expect(await page.locator("svg[role=img]:visible").count()).toBe(5);
    const heights = await page
      .locator("svg[role=img]:visible text")
      .evaluateAll((texts) => texts.map((text) => text.getBoundingClientRect().height));
    expect(Math.min(...heights)).toBeGreaterThanOrEqual(10);
    for (const summary of await page.locator("details:not([open]) summary").elementHandles()) await summary.click();
    expect(await overflow(page)).toBe(0);
    expect(await accessibilityFaults(page)).toEqual([]);
  }
});

test("the drawing shows real cliques, the largest first, and marks exactly the removed vertices", async () => {
  const graph = await readGraph(HARBOUR);
  const neighbours = neighbourSets(graph);
  const { report, result } = await reported((options) => solve(graph, { ...options, budget: 7 }));
  const page = await open(report);
  const cliques = await page.locator(".roster details").count();
  expect(cliques).toBeGreaterThan(1);
  for (const i of range(cliques)) {
    const labels = await page.locator(`.roster .c${i} bdi`).allTextContents();
    const members = labels.map((label) => graph.labels.indexOf(label));
    expect(members.every((u) => members.every((v) => u === v || neighbours[u].has(v)))).toBe(true);
    if (i === 0) expect(members).toHaveLength(result.cliqueNumber);
    const removed = labels.filter((label) => result.policy.includes(label));
    const marked = await page.locator(`.drawing .wide .vertex.removed.c${i} title`).allTextContents();
    expect(marked.sort()).toEqual(removed.map((label) => `${label} (removed)`).sort());
    expect(await page.locator(`.drawing .wide .vertex.c${i}`).count()).toBe(labels.length);
    expect(await page.textContent(`.roster .c${i} summary`)).toContain(`${labels.length - removed.length} left`);
  }
  const degrees = result.policy.map((label) => [label, `${neighbours[graph.labels.indexOf(label)].size}`]);
  expect((await visibleRows(page)).map((row) => row.slice(0, 2)).sort()).toEqual(degrees.sort());
});

test("a clique too large to draw is sampled, and the page says so", async () => {
  const answer = {
    budget: 300,
    cost: 300,
    cliqueNumber: 600,
    lowerBound: 300,
    upperBound: 300,
    policy: range(300).map(String),
  };
  const page = await open(temporaryFile("r.html", reportPage(findingsOf(completeGraph(600), answer, [range(600)]))));
  expect(await page.locator(".drawing .wide .vertex").count()).toBe(240);
  expect(await page.locator(".drawing .wide .vertex.removed").count()).toBe(120);
  expect(await page.textContent("#cliques")).toContain("240 of the clique's 600 vertices");
});

describe("the policy's table", () => {
  // Vertex v < 40 has 30 (v + 1) neighbours, so that degrees pass 1,000.
  const graph = graphOf(
    1300,
    range(40).flatMap((v) => range(30 * (v + 1)).map((leaf) => [v, 100 + leaf] as const)),
  );
  const answer = { budget: 40, cost: 40, lowerBound: 1, upperBound: 1, cliqueNumber: 2, policy: range(40).map(String) };
  const file = () => temporaryFile("report.html", reportPage(findingsOf(graph, answer, [[0, 100]])));
  const labels = async (page) => (await visibleRows(page)).map(([label]) => Number(label));

  test("starts with the vertex in the most large cliques", async () => {
    expect((await visibleRows(await open(file())))[0]).toEqual(["39", "1,200", "1,200", "1,200"]);
  });

  test("downloads whole, whatever is on show", async () => {
    const page = await open(file());
    await page.getByLabel("Find").fill("11");
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download CSV").click()]);
    const rows = parse(readFileSync(await download.path()), { bom: true, columns: true });
    expect(rows).toHaveLength(40);
    expect(rows[0]).toMatchObject({ label: "39", removed: "true", links: "1200" });
  });

  test("sorts numbers as numbers, both ways, by mouse and by keyboard", async () => {
    const page = await open(file());
    await page.getByRole("button", { name: "Show all" }).click();
    await page.getByRole("button", { name: "Links" }).click();
    expect(await labels(page)).toEqual(range(40).reverse());
    await page.keyboard.press("Enter");
    expect(await labels(page)).toEqual(range(40));
    expect(await page.locator('[aria-sort="ascending"]').allTextContents()).toEqual(["Links"]);
    await page.getByRole("button", { name: "Large groups" }).click();
    expect((await labels(page))[0]).toBe(39);
    await page.getByRole("button", { name: "Who" }).click();
    expect(await labels(page)).toEqual(range(40));
  });

  test("says when rows are hidden, and finds a vertex among them", async () => {
    const page = await open(file());
    expect(await page.textContent("#shown")).toBe("Showing 25 of 40.");
    expect(await labels(page)).not.toContain(11);
    await page.getByLabel("Find").fill("11");
    expect((await labels(page)).slice(0, 2)).toEqual([11, expect.toSatisfy((kept) => kept >= 100)]);
  });

  test("shows every row where scripts are off", async () => {
    const page = await open(file(), { javaScriptEnabled: false });
    expect(await page.locator("#policy tbody tr:visible").count()).toBe(40);
    expect(await page.locator("input:visible, #all:visible").count()).toBe(0);
  });

  test("prints on a few sheets, in dark ink whatever the screen's scheme, without its controls", async () => {
    const page = await open(file(), { colorScheme: "dark" });
    await page.emulateMedia({ media: "print" });
    expect(await page.locator("input:visible, #all:visible").count()).toBe(0);
    expect(await page.locator("#shown").isVisible()).toBe(true);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(255, 255, 255)");
    const sheets = (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g);
    expect(sheets?.length).toBeLessThanOrEqual(3);
  });
});

test("choosing a budget changes the text, the drawing and the table, and Back restores them", async () => {
  const { report, result } = await reported((options) => curve(HARBOUR, { ...options, budgets: [0, 2, 4, 7, 11] }));
  const page = await open(report);
  const expectShown = async ({ budget, policy, upperBound }) => {
    await expect.poll(() => page.textContent("h1")).toMatch(new RegExp(` ${upperBound}( vertices)?\\.$`));
    await expect
      .poll(() => page.locator("#point option:checked").textContent())
      .toMatch(new RegExp(`^${budget} \\([\\d.]+%\\)$`));
    expect((await visibleRows(page)).map(([label]) => label).sort()).toEqual(policy.toSorted());
    for (const title of await page.locator(".drawing .wide title").allTextContents()) {
      expect(title.endsWith("(removed)")).toBe(policy.includes(title.replace(/ \(\w+\)$/, "")));
    }
  };
  for (const point of result.points) {
    await page.getByRole("combobox").selectOption(`${point.budget}`);
    await expectShown(point);
  }
  for (const point of result.points.slice(1, -1).reverse()) {
    await page.goBack();
    await expectShown(point);
  }
});

test("the first screen names who is removed, a search forgives accents, and a person opens to the groups", async () => {
  const names = ["Zoë O'Brien-Smythe of Llanfairpwllgwyngyll", "Ann Marie", "Ann", "Cy", "Di"];
  const nodes = temporaryFile(
    "n.csv",
    toCsv([["id", "name", "role"], ...names.map((name, v) => [v, name, "a very long description ".repeat(3)])]),
  );
  const path = temporaryFile("g.csv", "from,to\n0,1\n0,2\n1,2\n0,3\n0,4\n3,4\n");
  const page = await open((await reported((options) => explain(path, { ...options, nodes, budget: 1 }))).report, PHONE);
  expect(await page.textContent("header .who")).toContain(names[0]);
  const verdict = await page.locator(".verdict").boundingBox();
  expect(verdict.y + verdict.height).toBeLessThan(PHONE.viewport.height);
  expect((await page.locator("h2").allTextContents()).slice(0, 2)).toEqual(["Who is essential", "Rules of thumb"]);
  const found = async (query: string) => {
    await page.getByLabel("Find").fill(query);
    return page.locator("#rows th > button > bdi").allTextContents();
  };
  expect(await found("ann")).toEqual(["Ann", "Ann Marie"]);
  expect(await found("zoe obrien")).toEqual([names[0]]);
  await page.locator("#rows button").click();
  expect(await page.textContent(".why")).toMatch(/stayed, 2 groups of 3 would be left.*Essential/s);
  expect(await page.locator(".why ol > li").count()).toBe(2);
  const spills = await page
    .locator(".scroll:visible")
    .evaluateAll((all) => all.map((box) => box.scrollWidth - box.clientWidth));
  expect(Math.max(...spills)).toBe(0);
});

test("with edges, the table and the drawing show the removed edges, and one opens to the group that it breaks", async () => {
  const { report, result } = await reported((options) => solve(TWO_CLIQUES, { ...options, edges: true, budget: 1 }));
  const page = await open(report);
  expect(await visibleRows(page)).toEqual([[result.policy[0].join(" – "), "1", "1"]]);
  expect((await page.getAttribute(".wide .edges.cut", "d")).match(/M/g)).toHaveLength(1);
  await page.locator("#rows button").click();
  expect((await page.locator(".why ol bdi").allTextContents()).sort()).toEqual(range(6).map(String));
  await page.getByLabel("List those that are kept too").check();
  expect(await page.locator("#rows th").count()).toBe(25);
});

test("no outline reaches a vertex that is not its member", async () => {
  for (const seed of range(2)) {
    const { report } = await reported((options) =>
      solve(communityGraph(90, 30, 16, seed), { ...options, budget: 4, timeLimit: 5 }),
    );
    const page = await open(report);
    const { outlines, strays } = await page.locator(".drawing .wide").evaluate((svg) => {
      const paths = [...svg.querySelectorAll<SVGPathElement>(".outline")];
      const caught = paths.flatMap((path, i) =>
        [...svg.querySelectorAll<SVGGElement>(`.vertex:not(.c${i})`)].filter((vertex) => {
          const { e, f } = vertex.transform.baseVal[0].matrix;
          return path.isPointInFill(new DOMPoint(e, f)) || path.isPointInStroke(new DOMPoint(e, f));
        }),
      );
      return { outlines: paths.length, strays: caught.length };
    });
    expect(outlines).toBeGreaterThan(1);
    expect(strays).toBe(0);
  }
});
