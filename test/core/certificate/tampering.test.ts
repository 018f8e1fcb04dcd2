import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { type Graph, graphFromEdges, readGraph, verify } from "../../../app/index.js";
import { runCli, temporaryFile } from "../../support/cli.js";
import { randomSource } from "../../support/graphs.js";
import { fixture, labelled, linesOf, sealed } from "./files.js";
import { checkCertificate } from "./independent-checker.js";

const GRAPH = fixture("mixed.csv");
let graph: Graph;
beforeAll(async () => {
  graph = await readGraph(GRAPH);
});

const all = (lines, type: string) => lines.filter((line) => line.type === type);
const last = (lines, type: string) => all(lines, type).at(-1);
const nodes = (lines, kind: string) =>
  all(lines, "piece").flatMap((piece) => piece.nodes.filter((node) => node[0] === kind));
const fullLeaf = (lines) => nodes(lines, "leaf").findLast((leaf) => leaf[2].length > 3);
const drop = (list, item) => list.splice(list.indexOf(item), 1);
const restate = (lines, fields) => Object.assign(last(lines, "claim"), fields);

function tampered(name: string, change: (lines) => unknown): string {
  const lines = linesOf(fixture(`${name}-v1.cert`));
  change(lines);
  return sealed(lines);
}

async function reasonFor(text: string | Buffer, against = graph): Promise<string> {
  const verification = await verify(against, temporaryFile("changed.cert", text));
  return verification.valid ? "accepted" : verification.reason;
}

test("a claim line with a false bound is not saved by points that hold", async () => {
  const text = tampered("curve", (lines) =>
    restate(lines, { points: [{ ...last(lines, "claim") }], lowerBound: 0, upperBound: 0 }),
  );
  expect(await reasonFor(text)).toMatch(/one claim, and no points/);
});

const MAIN_PARTS = [
  ["a multiplier", "curve", (lines) => fullLeaf(lines)[3].fill(2 ** 40, 0, 1), /line \d+: .* does not pass the budget/],
  ["a clique", "curve", (lines) => last(lines, "cliques").cliques[0].push(...Array(44).keys()), /is not a clique of/],
  [
    "a missing leaf",
    "curve",
    (lines) =>
      all(lines, "piece")
        .findLast((piece) => piece.nodes.length > 1)
        .nodes.pop(),
    /leaves do not cover the tree/,
  ],
  [
    "the policy",
    "curve",
    (lines) => restate(lines, { policy: [], cost: 0 }),
    /the policy leaves a clique of \d+, which is larger than 4: "/,
  ],
  ["the budget", "curve", (lines) => last(lines, "claim").budget++, /needs a proof that a budget of \d+ cannot reach/],
  ["the graph's hash", "curve", ([header]) => Object.assign(header.graph, { sha256: "0" }), /another graph/],
] as const;

const OTHER_PARTS = [
  ["both budgets", "curve", (lines) => [last(lines, "claim").budget++, last(lines, "proof").budget++], /pass|force/],
  ["the proof's level", "curve", (lines) => last(lines, "proof").level++, /pass|force/],
  ["a lower budget", "curve", (lines) => restate(lines, { budget: 1 }), /over the budget of 1/],
  ["both bounds", "curve", (lines) => restate(lines, { lowerBound: 5, upperBound: 5 }), /cannot reach level 4/],
  ["the status", "curve", (lines) => restate(lines, { lowerBound: 3 }), /optimal, but the bounds differ/],
  ["crossed bounds", "curve", (lines) => restate(lines, { status: "time-limit", lowerBound: 9 }), /above the upper/],
  ["the stated cost", "curve", (lines) => last(lines, "claim").cost--, /that is stated/],
  ["the graph's size", "curve", ([header]) => header.graph.edges++, /misstates the size/],
  ["no claim", "block", (lines) => drop(lines, last(lines, "claim")), /no claim/],
  ["no proof", "block", (lines) => lines.splice(lines.indexOf(last(lines, "proof"))), /needs a proof/],
  ["a missing last piece", "block", (lines) => drop(lines, last(lines, "piece")), /subtree \d+ is missing/],
  ["a missing first piece", "block", (lines) => drop(lines, all(lines, "piece")[0]), /is not open/],
  ["a repeated piece", "block", (lines) => lines.push(last(lines, "piece")), /is not open/],
  ["a leaf left open", "block", (lines) => fullLeaf(lines).splice(0, 4, "open"), /is missing|pass|not free/],
  ["a node too many", "block", (lines) => last(lines, "piece").nodes.push(["open"]), /after the end of the subtree/],
  ["a forgotten table", "block", (lines) => lines.splice(-2, 0, { type: "forget" }), /there is no clique/],
  [
    "a protected branch",
    "block",
    (lines) => nodes(lines, "branch")[0].fill(last(lines, "protected").vertices[0], 1),
    /not free/,
  ],
  [
    "a reversed fixing",
    "block",
    (lines) => nodes(lines, "fix").map((fix) => fix.push(fix.pop(), fix.pop())),
    /do not force/,
  ],
  ["a negative multiplier", "block", (lines) => fullLeaf(lines)[3].fill(-1), /multipliers is not a whole number/],
  ["a fractional multiplier", "block", (lines) => fullLeaf(lines)[3].fill(0.5), /multipliers is not a whole number/],
  ["huge multipliers", "block", (lines) => fullLeaf(lines)[3].fill(2 ** 52), /too large/],
  ["a multiplier too few", "block", (lines) => fullLeaf(lines)[3].pop(), /do not pair up/],
  ["no denominator", "block", (lines) => fullLeaf(lines).fill(0, 1, 2), /denominator 0/],
  ["a place that is text", "block", (lines) => fullLeaf(lines)[2].fill("length"), /places is not a whole number/],
  ["a vertex twice in a clique", "block", (lines) => last(lines, "cliques").cliques.push([0, 0]), /not a clique/],
  ["a vertex beyond the graph", "block", (lines) => last(lines, "cliques").cliques.push([44]), /not in the graph/],
  ["a cheaper vertex", "block", (lines) => drop(lines, last(lines, "costs")), /pass|force|stated/],
  ["less protection", "block", (lines) => drop(lines, last(lines, "protected")), /pass|force/],
  ["late costs", "block", (lines) => lines.push({ type: "costs", vertices: [0], costs: [9] }), /out of its place/],
  ["a protected removal", "block", (lines) => last(lines, "claim").policy.push("007"), /"007", which is protected/],
  [
    "an unknown label",
    "block",
    (lines) => last(lines, "claim").policy.push("\x1b[2J"),
    /"\\u\{1b\}\[2J", which is not/,
  ],
  ["a label twice", "block", (lines) => restate(lines, { policy: ["0", "0"] }), /"0" twice/],
  ["a lower target", "block", (lines) => last(lines, "claim").target--, /leaves a clique/],
  ["a higher target", "block", (lines) => last(lines, "claim").target++, /needs a proof/],
  ["a small offending clique", "infeasible", (lines) => restate(lines, { target: 30 }), /no larger than the target/],
  ["a removable offending clique", "infeasible", (lines) => drop(lines, last(lines, "protected")), /not protected/],
  [
    "an offending set that is no clique",
    "infeasible",
    (lines) => restate(lines, { clique: ["0", "n1", "Zoë", "9", "12", "n5", "007", "21"] }),
    /not a clique/,
  ],
] as const;

test.for(MAIN_PARTS)("tampering with %s exits with 1 and the reason", async ([, name, change, reason]) => {
  const text = tampered(name, change);
  const { code, stdout, stderr } = await runCli(["verify", GRAPH, temporaryFile("changed.cert", text)]);
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(reason);
  expect(() => checkCertificate(labelled(graph), text)).toThrow();
});

test.for(OTHER_PARTS)(
  "a certificate with %s is refused, though its checksum fits",
  async ([, name, change, reason]) => {
    expect(await reasonFor(tampered(name, change))).toMatch(reason);
  },
);

test("a graph with one edge less is another graph", async () => {
  const other = graphFromEdges(labelled(graph).edges.slice(1));
  expect(await reasonFor(readFileSync(fixture("block-v1.cert")), other)).toMatch(/line 1: .*another graph/);
});

describe("the bytes", () => {
  const text = readFileSync(fixture("curve-v1.cert"), "utf8");

  test("a certificate that is cut anywhere is refused", async () => {
    const lastLine = text.lastIndexOf('{"type":"end"');
    for (const length of [60, text.indexOf("\n") + 1, text.length >> 1, lastLine, lastLine + 5, text.length - 2]) {
      expect(await reasonFor(text.slice(0, length))).toMatch(/cut short/);
    }
  });

  test("an edit that leaves every claim true still fails the checksum", async () => {
    expect(await reasonFor(text.replace('"optimal"', '"interrupted"'))).toMatch(/checksum/);
    expect(await reasonFor(tampered("curve", (lines) => restate(lines, { status: "interrupted" })))).toBe("accepted");
  });

  test("text after the end is refused", async () => {
    expect(await reasonFor(`${text}{"type":"forget"}\n`)).toMatch(/after the end/);
  });

  test("any value of the wrong kind is refused with a reason, and never crashes the checker", async () => {
    const random = randomSource(1);
    const pick = (items) => items[Math.floor(random() * items.length)];
    for (let i = 0; i < 25; i++) {
      const changed = tampered("curve", (lines) => {
        const type = pick(["costs", "protected", "claim", "proof", "cliques", "piece"]);
        let holder = pick(all(lines, type));
        let key = pick(Object.keys(holder));
        while (holder[key].length > 0 && Array.isArray(holder[key]) && random() < 0.8) {
          holder = holder[key];
          key = pick(Object.keys(holder));
        }
        holder[key] = pick([null, {}, -1, 0.5, 2 ** 53, "length", true]);
      });
      expect(await reasonFor(changed)).toMatch(/^line \d+: /);
    }
  });
});
