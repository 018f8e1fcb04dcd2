import fc from "fast-check";
import { parseHTML } from "linkedom";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { endsOf } from "../../../core/graph/ordered.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { problemOf, variablesIn } from "../../../core/problems/kinds.js";
import { curveFile } from "../../../io/report/curve-chart.js";
import { percentage } from "../../../io/report/figures.js";
import { layOut } from "../../../io/report/layout.js";
import { legible, markup } from "../../../io/report/markup.js";
import { reportPage } from "../../../io/report/page.js";
import { reasonsFor } from "../../../io/report/reasons.js";
import { curveHeadline, curveVerdict, statementOf } from "../../../io/report/statement.js";
import { maximalCliques } from "../../support/brute-force.js";
import { graphOf, range, seeded, smallGraphs } from "../../support/graphs.js";
import { findingsOf } from "./support.js";

const GRAPH = graphOf(100, []);

/** The elements of a well-formed XML text, each with its attributes, its own text and its parent's class. */
function parse(xml: string) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    open.push({ name, attributes, text: "", group: open.at(-1)?.attributes.class });
    elements.push(open.at(-1));
  });
  parser.on("text", (text) => open.length > 0 && Object.assign(open.at(-1), { text }));
  parser.on("closetag", () => open.pop());
  parser.write(xml).close();
  return elements;
}

function point(budget: number, lowerBound: number, upperBound = lowerBound) {
  const status = lowerBound === upperBound ? "optimal" : "time-limit";
  return { budget, cost: budget, status, lowerBound, upperBound, policy: range(budget).map(String) };
}

const cliqueLists = fc.array(fc.uniqueArray(fc.nat(29), { minLength: 1, maxLength: 12 }), { minLength: 1 });

test("any text comes back from markup as it went in, but for characters that cannot be seen", () => {
  const pieces = fc.oneof(fc.constantFrom(..."<>&\"'\0\r\n\ud800\uffff", "]]>", "&lt;"), fc.string({ unit: "binary" }));
  fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      const text = parts.join("");
      const [element, ...others] = parse(markup`<a b="${text}">${text}</a>`.source);
      expect([element.attributes.b, element.text, others]).toEqual([legible(text), legible(text), []]);
    }),
    seeded(200),
  );
});

test("the plot puts each point at its budget and its share of the clique number, and shows an open gap", () => {
  const points = [point(0, 8), point(10, 6), point(10, 6), point(40, 2, 4)];
  const elements = parse(curveFile(findingsOf(GRAPH, { status: "time-limit", points })));
  const dots = elements.filter(({ name }) => name === "circle");
  expect(dots.map(({ group }) => group)).toEqual(["proven", "proven", "open"]);
  const tick = (text: string) => {
    const { transform } = elements.findLast((element) => element.text === text).attributes;
    return transform.match(/[\d.]+/g).map(Number);
  };
  const heightOf = (share: number) => tick("0.0")[1] + share * (tick("1.0")[1] - tick("0.0")[1]);
  for (const [i, [budget, share]] of [
    [0, 1],
    [10, 0.75],
    [40, 0.5],
  ].entries()) {
    expect(Number(dots[i].attributes.cx)).toBeCloseTo(tick(`${budget}`)[0]);
    expect(Number(dots[i].attributes.cy)).toBeCloseTo(heightOf(share));
  }
  const bar = elements.find(({ name, attributes }) => name === "line" && attributes.x1 === dots[2].attributes.cx);
  expect(Number(bar.attributes.y1)).toBeCloseTo(heightOf(0.25));
});

test.each([
  ["is not known", null, [point(1, 3, 20)], "Clique number left"],
  ["is 0", 0, [point(0, 0)], "Clique number left"],
  ["is known", 8, [point(1, 8), point(90, 1)], "Clique number left / ω, with ω = 8"],
])("the plot names its axis for what it shows when the clique number %s", (_, cliqueNumber, points, label) => {
  const svg = curveFile(findingsOf(GRAPH, { cliqueNumber, points }));
  expect(parse(svg).map(({ text }) => text)).toContain(label);
  expect(svg).not.toMatch(/NaN|Infinity|<script|<style|href/);
});

test("an answer that is not proven gives a ceiling and both bounds, and is not called optimal", () => {
  const stopped = { status: "time-limit", policy: ["1", "2"], lowerBound: 4, upperBound: 6 };
  expect(statementOf(findingsOf(GRAPH, { ...stopped, budget: 3, cost: 2 }))).toMatchObject({
    headline: "Removing 2 vertices leaves no clique larger than 6.",
    verdict: expect.stringMatching(/^The time limit was reached, so this is not proven.* between 4 and 6\./),
  });
  expect(statementOf(findingsOf(GRAPH, { ...stopped, status: "interrupted", target: 5 })).verdict).toBe(
    "The run was interrupted, so this is not proven to be the best. The least cost lies between 4 and 6.",
  );
  const partial = findingsOf(GRAPH, { status: "time-limit", points: [point(1, 7), point(5, 3, 5)] });
  expect(curveHeadline(partial.result)).toBe("A budget of 5 leaves no clique larger than 5.");
  expect(curveVerdict(partial.result)).toContain("1 of 2 budgets solved");
});

test("a share is never rounded to none or to all", () => {
  const shares = [0, 1, 500, 333_333, 999_999, 1_000_000].map((part) => percentage(part, 1_000_000));
  expect(shares).toEqual(["0%", "<0.01%", "0.05%", "33.3%", ">99.9%", "100%"]);
});

test("the reasons for a removal are the graph's own maximal cliques, whatever a search has met", () => {
  const kinds = fc.constantFrom("vertices", "edges", "weights");
  fc.assert(
    fc.property(smallGraphs(12, 4), kinds, fc.uniqueArray(fc.nat(12)), (input, kind, some) => {
      const { graph } = orderGraph(input);
      const weights =
        kind === "weights" ? Float64Array.from(range(graph.vertices), (v) => 1 + ((7 * v) % 5)) : undefined;
      const problem = problemOf(graph, { kind, weights }, new Float64Array(variablesIn(graph, { kind })));
      const policy = some.filter((v) => v < problem.costs.length);
      const cliquesWithout = (removed: number[]) => {
        if (kind !== "edges") return maximalCliques(graph, removed);
        const left = range(graph.edges).filter((edge) => !removed.includes(edge));
        return maximalCliques(
          graphOf(
            graph.vertices,
            left.map((edge) => endsOf(graph, edge)),
          ),
        );
      };
      const levelOf = (clique: number[]) => clique.reduce((sum, v) => sum + (weights?.[v] ?? 1), 0);
      const level = Math.max(0, ...cliquesWithout(policy).map(levelOf));
      const large = (v: number, removed: number[]) =>
        cliquesWithout(removed).filter(
          (clique) =>
            levelOf(clique) > level && (kind === "edges" ? endsOf(graph, v) : [v]).every((u) => clique.includes(u)),
        );
      const [removals] = reasonsFor(problem, [{ policy, listed: policy, level }]);
      expect(removals.map(([v]) => v).sort()).toEqual(policy.toSorted());
      for (const [v, all, ifKept, ...groups] of removals) {
        const left = large(
          v,
          policy.filter((u) => u !== v),
        );
        expect([all, ifKept, groups.length]).toEqual([large(v, []).length, left.length, Math.min(5, left.length)]);
        expect(left).toEqual(expect.arrayContaining(groups.map((group) => group.toSorted((a, b) => a - b))));
      }
    }),
    seeded(200),
  );
});

test("a layout keeps every vertex in its frame and apart from the others", () => {
  fc.assert(
    fc.property(cliqueLists, fc.constantFrom(330, 820), (cliques, width) => {
      const { places, height } = layOut(cliques.slice(0, 8), { width, height: 500 });
      const points = Object.values(places);
      expect(height).toBeLessThanOrEqual(501);
      expect(points.every(([x, y]) => x > 0 && x < width && y > 0 && y < height)).toBe(true);
      expect(points.every(([x, y], i) => points.slice(0, i).every(([u, v]) => Math.hypot(x - u, y - v) > 6))).toBe(
        true,
      );
    }),
    seeded(20),
  );
});

test("a policy too long for a page is cut to the vertices with the most links, and the page says so", () => {
  const html = reportPage(findingsOf(graphOf(30_000, [[29_998, 29_999]]), point(30_000, 0), [[29_999]]));
  expect(html.match(/<th scope="row"><bdi>/g)).toHaveLength(20_000);
  expect(html).toContain("The table has the 20,000 with the most links.");
  expect(html).toContain('<th scope="row"><bdi>29999</bdi>');
  expect(Buffer.byteLength(html)).toBeLessThan(5e6);
});

test("a curve of many budgets charts the bounds of a few, the first and the last among them", () => {
  const points = range(100).map((budget) => point(budget, 8 - Math.floor(budget / 20)));
  const history = points.map((entry) => ({ ...entry, seconds: 1, cuts: 0, foundBy: "root LP" }));
  const stats = { cuts: 0, treeNodes: 0, history };
  const { document } = parseHTML(reportPage(findingsOf(GRAPH, { points, stats })));
  const captions = [...document.querySelectorAll("figcaption")].map(({ textContent }) => textContent);
  expect(captions).toEqual(range(12).map((i) => `Budget ${9 * i}`));
});

test("an early upper bound far above the clique number is listed, and does not stretch the chart", () => {
  const history = [120, 8, 5].map((upperBound, i) => ({ seconds: i + 1, budget: 3, lowerBound: 5, upperBound }));
  const stats = { cuts: 0, treeNodes: 0, history };
  const { document } = parseHTML(reportPage(findingsOf(GRAPH, { ...point(3, 5), stats })));
  const numbers = [...document.querySelectorAll("#bounds .wide text")].map(
    ({ textContent }) => Number(textContent) || 0,
  );
  expect(Math.max(...numbers)).toBe(8);
  expect(document.querySelector("#bounds table").textContent).toContain("120");
});
