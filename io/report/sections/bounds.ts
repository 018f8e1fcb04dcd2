import type { Item } from "../../../core/problems/terms.js";
import { counted, grouped } from "../../../core/wording.js";
import { distinctPoints, type Findings } from "../../findings.js";
import type { CurveResult, Improvement } from "../../results.js";
import { axesFor, boundsChart } from "../bounds-chart.js";
import { responsive } from "../chart.js";
import { duration } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { NARROW, section, table, WIDE } from "./parts.js";

const MOST_PANELS = 12;
const MOST_ROWS = 500;
/** On a dense graph the first upper bound is many times the clique number, and would flatten all that follows. */
const MOST_CHARTED = 1.5;
const SIZES = { wide: { width: WIDE, height: 260 }, narrow: { width: NARROW, height: 230 } };
const PANEL_SIZES = { wide: { width: 195, height: 130 }, narrow: { width: 160, height: 120 } };

const LEGEND = markup`<ul class="legend">
  <li><span class="stroke upper"></span>Upper bound: a known policy achieves it</li>
  <li><span class="stroke lower"></span>Lower bound: no policy beats it</li>
  </ul>`;

function describe(history: readonly Improvement[]): string {
  const { lowerBound, upperBound, seconds } = history[history.length - 1];
  const upper = upperBound === null ? "there is no upper bound" : `the upper bound is ${grouped(upperBound)}`;
  return `Bounds over time. From ${duration(seconds)} on, the lower bound is ${grouped(lowerBound)} and ${upper}.`;
}

/** A small chart for each budget, all on the same axes. */
function panels(findings: Findings, result: CurveResult<Item>, history: readonly Improvement[]): Content {
  const axes = axesFor(history, findings.seconds, null);
  const points = distinctPoints(result);
  const count = Math.min(points.length, MOST_PANELS);
  const charts = Array.from({ length: count }, (_, i) => {
    const { budget } = points[Math.round((i * (points.length - 1)) / Math.max(1, count - 1))];
    const own = history.filter((entry) => entry.budget === Math.min(budget, findings.problem.totalCost));
    if (own.length === 0) return undefined;
    const pictures = responsive(describe(own), PANEL_SIZES, (size) => boundsChart(own, axes, size));
    return markup`<figure><figcaption>Budget ${grouped(budget)}</figcaption>${pictures}</figure>`;
  });
  const which = count < points.length ? `${count} of the ${grouped(points.length)} budgets` : "each budget";
  return markup`<div class="panels">${charts}</div><p class="note">The clique number left against seconds, for ${which}.</p>`;
}

function listing(history: readonly Improvement[], withBudgets: boolean): Markup {
  const budgetColumn = <Cell>(cell: Cell): Cell[] => (withBudgets ? [cell] : []);
  const rows = history.slice(-MOST_ROWS).map(({ seconds, budget = 0, lowerBound, upperBound, foundBy }) => {
    const bounds = [grouped(lowerBound), upperBound === null ? "–" : grouped(upperBound)];
    return [duration(seconds), ...budgetColumn(grouped(budget)), ...bounds, foundBy];
  });
  const name = `The ${history.length > MOST_ROWS ? "last " : ""}${counted(rows.length, "step")} as a table`;
  const headings = ["Time", ...budgetColumn("Budget"), "Lower", "Upper", "Found by"];
  return markup`<details><summary>${name}</summary>${table(name, headings, rows)}</details>`;
}

export function boundsSection(findings: Findings): Content {
  const { result, seconds } = findings;
  // Where no policy exists there is no cost to bound.
  const history = result.status === "infeasible" ? [] : result.stats.history;
  if (history.length === 0) return undefined;
  const subject = "target" in result ? "Cost of the policy" : "Clique number left";
  const ceiling = "target" in result ? Infinity : MOST_CHARTED * (result.cliqueNumber ?? Infinity);
  const isOffChart = ({ upperBound }: Improvement): boolean => (upperBound ?? 0) > ceiling;
  const charted = history.map((entry) => (isOffChart(entry) ? { ...entry, upperBound: null } : entry));
  const omission = history.some(isOffChart) && " Early upper bounds far above the clique number are only in the table.";
  const axes = axesFor(charted, seconds, subject);
  const charts =
    "points" in result
      ? panels(findings, result, charted)
      : responsive(describe(history), SIZES, (size) => boundsChart(charted, axes, size));
  const lead = "The optimum lies between the two bounds. Where they meet, the answer is proven.";
  return section(
    "bounds",
    "How the solver closed in",
    [lead, omission],
    LEGEND,
    charts,
    listing(history, "points" in result),
  );
}
