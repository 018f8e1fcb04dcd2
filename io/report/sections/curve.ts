import { type Item, termsOf } from "../../../core/problems/terms.js";
import { grouped } from "../../../core/wording.js";
import { distinctPoints, type Findings } from "../../findings.js";
import type { CurveResult } from "../../results.js";
import { responsive } from "../chart.js";
import { curveChart, OPEN_POINTS } from "../curve-chart.js";
import { percentage, span } from "../figures.js";
import { type Markup, markup } from "../markup.js";
import { curveVerdict } from "../statement.js";
import { NARROW, section, table, WIDE } from "./parts.js";

const SIZES = { wide: { width: WIDE, height: 320 }, narrow: { width: NARROW, height: 270 } };
const MOST_UNFOLDED = 12;

export function curveSection(findings: Findings<CurveResult<Item>>): Markup {
  const { result, wholeCost } = findings;
  const rows = distinctPoints(result).map(({ budget, cost, lowerBound, upperBound, status }) => [
    `${grouped(budget)} (${percentage(budget, wholeCost)})`,
    grouped(cost),
    span(lowerBound, upperBound),
    status === "optimal" ? "proven" : "open",
  ]);
  const description = "The clique number left against the budget. The table that follows has the same points.";
  const lead = `How far each budget brings the ${termsOf(result.problem).largest} clique down. The number at a point is the clique left.`;
  return section(
    "curve",
    "What each budget achieves",
    [lead, " ", curveVerdict(result), result.status !== "optimal" && ` ${OPEN_POINTS}`],
    responsive(description, SIZES, (size) => curveChart(findings, size)),
    markup`<details${rows.length <= MOST_UNFOLDED && " open"}><summary>The points as a table</summary>
      ${table("The points of the curve", ["Budget", "Used", "Clique left", "Status"], rows)}</details>`,
  );
}
