import { type Item, type Terms, termsOf } from "../../core/problems/terms.js";
import { counted, grouped } from "../../core/wording.js";
import { type Answer, distinctPoints, type Findings, hasCosts } from "../findings.js";
import type { BlockResult, CurvePoint, CurveResult, EvaluateResult, ExplainResult, SolveResult } from "../results.js";
import { span } from "./figures.js";
import type { Statement } from "./view/data.js";

type Words = Omit<Statement, "badge" | "isProven">;

function ending(status: string): string {
  return status === "interrupted" ? "The run was interrupted" : "The time limit was reached";
}

/** Only an optimal point says how large the clique that is left is. Any other gives a ceiling. */
function effect({ status, upperBound }: CurvePoint<Item>, cliqueNumber: number | null, terms: Terms): string {
  return status === "optimal" && cliqueNumber !== null && upperBound < cliqueNumber
    ? `shrinks the ${terms.largest} clique from ${grouped(cliqueNumber)} to ${grouped(upperBound)}`
    : `leaves no clique ${terms.larger} than ${grouped(upperBound)}`;
}

function withoutRemoval({ status, budget, upperBound }: CurvePoint<Item>, terms: Terms): string {
  const within = `within a budget of ${grouped(budget)}`;
  return status === "optimal"
    ? `No removal ${within} shrinks the ${terms.largest} clique, which has ${terms.measure(upperBound)}.`
    : `No useful removal ${within} was found yet; no clique is ${terms.larger} than ${grouped(upperBound)}.`;
}

function ofSolve(result: SolveResult<Item>, terms: Terms): Words {
  const { status, policy, budget, cost, lowerBound, upperBound, cliqueNumber } = result;
  const removal = `Removing ${terms.count(policy.length)} ${effect(result, cliqueNumber, terms)}.`;
  const isOnly =
    policy.length === 0 ||
    ("members" in result && (result as ExplainResult<Item>).members.every(({ essential }) => essential));
  const others = isOnly ? "" : " Others may do just as well.";
  const between = `between ${grouped(lowerBound)} and ${grouped(upperBound)}`;
  return {
    headline: policy.length > 0 ? removal : withoutRemoval(result, terms),
    verdict:
      status === "optimal"
        ? `No choice within the budget of ${grouped(budget)} does better.${others}`
        : `${ending(status)}, so this is not proven to be the best. The best choice within the budget leaves a ${terms.largest} clique of ${between}.`,
    facts: [
      [status === "optimal" ? `${terms.Largest} clique left` : "Best possible", span(lowerBound, upperBound)],
      ["Budget used", `${grouped(cost)} of ${grouped(budget)}`],
    ],
  };
}

export function curveVerdict(result: CurveResult<Item>): string {
  const points = distinctPoints(result);
  const proven = points.filter(({ status }) => status === "optimal").length;
  if (proven === points.length) return "Every point is proven: no choice within its budget does better.";
  return `${ending(result.status)} with ${grouped(proven)} of ${counted(points.length, "budget")} solved. The rest are not proven.`;
}

export function curveHeadline(result: CurveResult<Item>): string {
  const terms = termsOf(result.problem);
  const last = result.points[result.points.length - 1];
  return last.policy.length > 0
    ? `A budget of ${grouped(last.budget)} ${effect(last, result.cliqueNumber, terms)}.`
    : withoutRemoval(last, terms);
}

function ofEvaluate({ status, policy, cost, cliqueLeft, stats }: EvaluateResult<Item>, terms: Terms): Words {
  const left = cliqueLeft === null ? `at least ${grouped(stats.lmin)}` : grouped(cliqueLeft);
  return {
    headline: `Removing ${terms.count(policy.length)} leaves a ${terms.largest} clique of ${left}.`,
    verdict: `${cliqueLeft === null ? `${ending(status)} first. ` : ""}This list was given, and is not proven to be the best.`,
    facts: [
      [`${terms.Largest} clique left`, left],
      ["Cost", grouped(cost)],
    ],
  };
}

function ofBlock(result: BlockResult<Item>, priced: boolean, terms: Terms): Words {
  const { status, lowerBound, upperBound, policy, clique = [] } = result;
  const target = grouped(result.target);
  const state = (headline: string, verdict: string, cost: string): Words => ({
    headline,
    verdict,
    facts: [
      ["Target", target],
      [priced ? "Least cost" : "Fewest removals", cost],
    ],
  });
  if (status === "infeasible") {
    const cause = terms.blockade(clique.length);
    return state(
      `No removal brings the ${terms.largest} clique down to ${target}.`,
      `${cause} that no policy can break.`,
      "–",
    );
  }
  const least = grouped(lowerBound ?? 0);
  if (upperBound === null) {
    const headline = `No removal that brings the ${terms.largest} clique down to ${target} was found yet.`;
    return state(headline, `${ending(status)}. If there is one, it costs at least ${least}.`, `${least} or more`);
  }
  const price = priced ? `, at a cost of ${grouped(upperBound)},` : "";
  return state(
    policy.length > 0
      ? `Removing ${terms.count(policy.length)}${price} leaves no clique ${terms.larger} than ${target}.`
      : `Nothing needs to be removed: no clique is ${terms.larger} than ${target}.`,
    status === "optimal"
      ? `No ${priced ? "cheaper" : "smaller"} choice reaches the target.${policy.length > 0 ? " Others may do just as well." : ""}`
      : `${ending(status)}, so this is not proven to be the best. The least cost lies between ${least} and ${grouped(upperBound)}.`,
    span(lowerBound ?? 0, upperBound),
  );
}

export function statementOf(findings: Findings<Exclude<Answer, CurveResult<Item>>>): Statement {
  const { result, graph } = findings;
  const terms = termsOf(result.problem);
  const words =
    "cliqueLeft" in result
      ? ofEvaluate(result, terms)
      : "target" in result
        ? ofBlock(result, hasCosts(findings), terms)
        : ofSolve(result, terms);
  const isProven = !("cliqueLeft" in result) && (result.status === "optimal" || result.status === "infeasible");
  return {
    badge: !isProven ? "Not proven" : result.status === "optimal" ? "Proven optimal" : "Proven impossible",
    isProven,
    headline: graph.vertices > 0 ? words.headline : "The graph has no vertices, so there is nothing to remove.",
    verdict: words.verdict,
    facts: [
      [`${terms.Largest} clique before`, result.cliqueNumber === null ? "not known" : grouped(result.cliqueNumber)],
      ...words.facts,
    ],
  };
}
