import { counted, grouped } from "../../core/wording.js";
import type { BlockResult, CurvePoint, CurveResult, SolveResult } from "../results.js";
import { span, vertices } from "./figures.js";
import { distinctPoints, type Findings, hasCosts } from "./findings.js";

/** The answer in words. It claims only what the result proves. */
export interface Statement {
  readonly headline: string;
  readonly verdict: string;
  readonly facts: readonly (readonly [name: string, value: string])[];
}

function ending(status: string): string {
  return status === "interrupted" ? "The run was interrupted" : "The time limit was reached";
}

/** Only an optimal point says how large the clique that is left is. Any other gives a ceiling. */
function effect({ status, upperBound }: CurvePoint, cliqueNumber: number | null): string {
  return status === "optimal" && cliqueNumber !== null && upperBound < cliqueNumber
    ? `shrinks the largest clique from ${grouped(cliqueNumber)} to ${grouped(upperBound)}`
    : `leaves no clique larger than ${grouped(upperBound)}`;
}

function withoutRemoval({ status, budget, upperBound }: CurvePoint): string {
  const within = `within a budget of ${grouped(budget)}`;
  return status === "optimal"
    ? `No removal ${within} shrinks the largest clique, which has ${vertices(upperBound)}.`
    : `No useful removal ${within} was found yet; no clique is larger than ${grouped(upperBound)}.`;
}

function ofSolve(result: SolveResult): Statement {
  const { status, policy, budget, cost, lowerBound, upperBound, cliqueNumber } = result;
  const removal = `Removing ${vertices(policy.length)} ${effect(result, cliqueNumber)}.`;
  const between = `between ${grouped(lowerBound)} and ${grouped(upperBound)}`;
  return {
    headline: policy.length > 0 ? removal : withoutRemoval(result),
    verdict:
      status === "optimal"
        ? `This is optimal: no policy within the budget of ${grouped(budget)} does better.`
        : `${ending(status)}. The best policy within the budget leaves a largest clique of ${between} vertices.`,
    facts: [
      [status === "optimal" ? "Largest clique left" : "Best possible", span(lowerBound, upperBound)],
      ["Budget used", `${grouped(cost)} of ${grouped(budget)}`],
    ],
  };
}

function ofCurve(result: CurveResult): Statement {
  const points = distinctPoints(result);
  const [first, last] = [points[0], points[points.length - 1]];
  const proven = points.filter(({ status }) => status === "optimal").length;
  const largest = `A budget of ${grouped(last.budget)} ${effect(last, result.cliqueNumber)}.`;
  const tally = `${grouped(proven)} of ${counted(points.length, "budget")}`;
  return {
    headline: last.policy.length > 0 ? largest : withoutRemoval(last),
    verdict:
      proven === points.length
        ? "Every point of the curve is optimal: no policy within its budget does better."
        : `${ending(result.status)} with ${tally} solved. For the rest, the optimum lies between the bounds shown.`,
    facts: [
      [points.length === 1 ? "Budget" : "Budgets", span(first.budget, last.budget)],
      ["Points proven", `${grouped(proven)} of ${grouped(points.length)}`],
    ],
  };
}

function ofBlock(result: BlockResult, priced: boolean): Statement {
  const { status, lowerBound, upperBound, policy, clique = [] } = result;
  const target = grouped(result.target);
  const state = (headline: string, verdict: string, cost: string): Statement => ({
    headline,
    verdict,
    facts: [
      ["Target", target],
      [priced ? "Least cost" : "Fewest removals", cost],
    ],
  });
  if (status === "infeasible") {
    const cause = `${counted(clique.length, "protected vertex forms", "protected vertices form")} a clique`;
    return state(`No removal brings the largest clique down to ${target}.`, `${cause} that no policy can break.`, "–");
  }
  const least = grouped(lowerBound ?? 0);
  if (upperBound === null) {
    const headline = `No removal that brings the largest clique down to ${target} was found yet.`;
    return state(headline, `${ending(status)}. If there is one, it costs at least ${least}.`, `${least} or more`);
  }
  const price = priced ? `, at a cost of ${grouped(upperBound)},` : "";
  return state(
    policy.length > 0
      ? `Removing ${vertices(policy.length)}${price} leaves no clique larger than ${target}.`
      : `Nothing needs to be removed: no clique is larger than ${target}.`,
    status === "optimal"
      ? `This is optimal: no ${priced ? "cheaper" : "smaller"} policy reaches the target.`
      : `${ending(status)}. The least cost lies between ${least} and ${grouped(upperBound)}.`,
    span(lowerBound ?? 0, upperBound),
  );
}

export function statementOf(findings: Findings): Statement {
  const { result, graph } = findings;
  const statement =
    "points" in result ? ofCurve(result) : "target" in result ? ofBlock(result, hasCosts(findings)) : ofSolve(result);
  if (graph.vertices > 0) return statement;
  return { ...statement, headline: "The graph has no vertices, so there is nothing to remove." };
}
