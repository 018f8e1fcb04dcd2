import * as Plot from "@observablehq/plot";
import { type Item, termsOf } from "../../core/problems/terms.js";
import { counted, grouped } from "../../core/wording.js";
import { distinctPoints, type Findings, hasCosts, titleOf } from "../findings.js";
import type { CurvePoint, CurveResult } from "../results.js";
import { COLOURS, chart, type Picture, type Size } from "./chart.js";
import { span, vertices } from "./figures.js";
import { markup, shortened } from "./markup.js";
import { curveHeadline, curveVerdict } from "./statement.js";

/** Budgets that span this factor are spread out by a logarithmic axis. */
const LOGARITHMIC_FROM = 30;
/** The pixels that the number above a point needs. */
const LABEL_ROOM = { proven: 20, open: 40 };
/** The mark of a lower bound is wider than a point, so that it shows even where the gap is smaller than that. */
const MARK_REACH = 11;
const FILE = { width: 720, height: 400, heading: 72 };

export const OPEN_POINTS = "A hollow point is not proven optimal: the optimum lies between it and the mark below it.";

/** The clique number left over ω, against the budget as a share of the whole. Without ω, the number itself. */
export function curveChart(findings: Findings<CurveResult<Item>>, size: Size): Picture {
  const { result, wholeCost } = findings;
  const points = distinctPoints(result);
  const unit = result.cliqueNumber || 1;
  const x = ({ budget }: CurvePoint<Item>): number => (100 * Math.min(budget, wholeCost)) / (wholeCost || 1);
  const y = ({ upperBound }: CurvePoint<Item>): number => upperBound / unit;
  const lowest = ({ lowerBound }: CurvePoint<Item>): number => lowerBound / unit;
  const [left, right] = [x(points[0]), x(points[points.length - 1])];
  const logarithmic = left > 0 && right >= LOGARITHMIC_FROM * left;
  const open = points.filter(({ status }) => status !== "optimal");
  const proven = points.filter(({ status }) => status === "optimal");

  const place = (point: CurvePoint<Item>): number =>
    (size.width - 80) * (logarithmic ? Math.log(x(point) / left) / Math.log(right / left) : x(point) / (right || 1));
  const labelled = [points[0]];
  for (const point of points) {
    const last = labelled[labelled.length - 1];
    const room = [last, point].reduce(
      (sum, { status }) => sum + LABEL_ROOM[status === "optimal" ? "proven" : "open"] / 2,
      0,
    );
    if (place(point) - place(last) >= room) labelled.push(point);
  }
  const r = points.length > 50 ? 2 : 4;
  return chart({
    ...size,
    marginTop: 44,
    marginBottom: 44,
    marginLeft: 40,
    x: {
      type: logarithmic ? "log" : "linear",
      domain: [logarithmic ? left : 0, right || 1],
      inset: 10,
      ticks: Math.round(size.width / 80),
      tickFormat: logarithmic ? "~r" : undefined,
      label: `Budget, % of the ${hasCosts(findings) ? "total cost" : termsOf(result.problem).many}${logarithmic ? ", logarithmic" : ""}`,
      labelArrow: "none",
    },
    y: {
      domain: [0, Math.max(1, y(points[0]))],
      ticks: 5,
      tickSize: 0,
      grid: true,
      label: `Clique ${result.problem === "weights" ? "weight" : "number"} left${result.cliqueNumber ? ` / ω, with ω = ${grouped(unit)}` : ""}`,
      labelArrow: "none",
    },
    marks: [
      Plot.ruleX(open, { x, y1: lowest, y2: y, stroke: COLOURS.lower, strokeWidth: 3 }),
      Plot.line(points, { x, y, stroke: COLOURS.upper, strokeWidth: 2 }),
      Plot.ruleY(open, {
        x1: x,
        x2: x,
        y: lowest,
        inset: -MARK_REACH,
        stroke: COLOURS.lower,
        strokeWidth: 3,
        className: "floor",
      }),
      Plot.dot(proven, { x, y, r, fill: COLOURS.upper, className: "proven" }),
      Plot.dot(open, { x, y, r, fill: "#fff", stroke: COLOURS.upper, strokeWidth: 2, className: "open" }),
      Plot.text(labelled, {
        x,
        y,
        text: ({ lowerBound, upperBound }) => span(lowerBound, upperBound).replace(" to ", "–"),
        dy: -13,
        fontWeight: 700,
      }),
    ],
  });
}

/** The curve as an SVG file of its own. */
export function curveFile(findings: Findings<CurveResult<Item>>): string {
  const { graph, result } = findings;
  const { width, heading } = FILE;
  const note = result.status !== "optimal" && OPEN_POINTS;
  const height = heading + FILE.height + (note ? 36 : 16);
  const sizes = `${vertices(graph.vertices)}, ${counted(graph.edges, "edge")}`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
      role="img" color="#1c2430" fill="#1c2430" font-family="system-ui, Helvetica, Arial, sans-serif">
    <title>Clique-interdiction curve of ${titleOf(graph)}</title>
    <desc>${curveHeadline(result)} ${curveVerdict(result)}</desc>
    <rect width="${width}" height="${height}" fill="#fff"/>
    <text x="20" y="32" font-size="17" font-weight="700">${shortened(titleOf(graph), 56)}</text>
    <text x="20" y="52" font-size="12">Clique-interdiction curve; ${sizes}. Numbers give the clique left.</text>
    <g transform="translate(18,${heading})">${curveChart(findings, { width: width - 36, height: FILE.height }).content}</g>
    ${note && markup`<text x="20" y="${height - 14}" font-size="12">${note}</text>`}
    </svg>
  `.source;
}
