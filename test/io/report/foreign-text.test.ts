import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { curve, solve } from "../../../app/index.js";
import { toCsv } from "../../../io/report/csv.js";
import { temporaryFile, temporaryFolder } from "../../support/cli.js";
import { completeGraph, disjointUnion } from "../../support/graphs.js";
import { overflow, PHONE, useBrowser, visibleRows } from "./browser.js";
import { reported } from "./support.js";

const open = useBrowser();

const TWO_CLIQUES = disjointUnion(completeGraph(6), completeGraph(5));

describe("text from the input", () => {
  const LABELS = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(2)>",
    "</title></svg><i>",
    '" onmouseover="alert(3)',
    "<!--",
    "]]>",
    "&amp; &#60;",
    "=SUM(A1)",
    "__proto__",
    "$& $1",
    "two  spaces",
    "نام\u200cها",
    "🧑‍🚀",
    "long".repeat(200),
  ];
  const UNSEEN = { "bell\u0007": "bell\\u{7}", "\u202egnp.exe": "\\u{202e}gnp.exe", "a\uffffb": "a\\u{ffff}b" };
  const all = [...LABELS, ...Object.keys(UNSEEN)];
  const edges = all.flatMap((u, i) => all.slice(0, i).map((v) => [u, v] as const));

  test("stays text in the table, the list and the drawing", async () => {
    const { report } = await reported((options) => solve(edges, { ...options, budget: "100%" }));
    const page = await open(report, PHONE);
    const shown = [...LABELS, ...Object.values(UNSEEN)].sort();
    expect((await visibleRows(page)).map(([label]) => label).sort()).toEqual(shown);
    expect((await page.locator(".roster bdi").allTextContents()).sort()).toEqual(shown);
    const titles = await page.locator(".drawing .narrow title").allTextContents();
    expect(titles).toEqual(expect.arrayContaining(LABELS.slice(0, -1).map((label) => `${label} (removed)`)));
    expect(await page.locator("img, i, [onerror], [onmouseover]").count()).toBe(0);
    expect(await page.locator("script").count()).toBe(2);
    await page.locator(".roster summary").click();
    expect(await overflow(page)).toBe(0);
  });

  test("stays text when it names the file, whose folders are left out", async () => {
    const name = `<i>&"x".csv`;
    const path = temporaryFile(
      name,
      toCsv([
        ["source", "target"],
        ["a", "b"],
        ["a", "a"],
      ]),
    );
    const plot = join(temporaryFolder(), "curve.svg");
    const { report } = await reported((options) => curve(path, { ...options, budgets: [0, 1], plot }));
    const page = await open(report);
    expect(await page.title()).toBe(`Clique interdiction in ${name}`);
    expect(await page.content()).not.toContain(dirname(path));
    const picture = await open(plot);
    expect(await picture.locator("parsererror, i").count()).toBe(0);
    expect(await picture.locator("text").first().textContent()).toBe(name);
  });

  test("is shown as a name beside its id where the format has both", async () => {
    const path = temporaryFile("named.net", '*Vertices 3\n1 "<b>Ada"\n2 "Bo"\n3 "Cy"\n*Edges\n1 2\n1 3\n');
    const page = await open((await reported((options) => solve(path, { ...options, budget: 1 }))).report);
    expect((await visibleRows(page))[0].slice(0, 2)).toEqual(["<b>Ada 1", "2"]);
    expect(await page.locator(".drawing .wide .name.removed").textContent()).toBe("<b>Ada");
  });
});

test("the security policy stops a script and a request that get into the page", async () => {
  const { report } = await reported((options) => solve(TWO_CLIQUES, { ...options, budget: 1 }));
  writeFileSync(join(dirname(report), "other.js"), "document.title = 'ran'");
  const page = await open(report);
  page.removeAllListeners("console").removeAllListeners("request");
  const blocked = await page.evaluate(async () => {
    const uris: string[] = [];
    for (const content of [{ textContent: "document.title = 'ran'" }, { src: "other.js" }]) {
      const violation = new Promise((resolve) => document.addEventListener("securitypolicyviolation", resolve));
      document.body.append(Object.assign(document.createElement("script"), content));
      uris.push((await violation).blockedURI);
    }
    return uris;
  });
  expect(blocked).toEqual(["inline", "file"]);
  expect(await page.title()).not.toBe("ran");
});
