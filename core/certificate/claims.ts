import { CliqueChecker, listCliques } from "../graph/cliques.js";
import type { Graph } from "../graph/graph.js";
import type { Ordering } from "../graph/ordering.js";
import { counted, grouped, printable, quoted } from "../wording.js";
import { insist, isFields } from "./fields.js";
import type { Claim, Fields, TargetClaim } from "./format.js";
import { covers, type Refuted } from "./proof.js";

/** A graph with its costs. They go by ordered number, and are infinite for a protected vertex. */
export interface PricedGraph {
  readonly graph: Graph;
  readonly ordering: Ordering;
  readonly costs: Float64Array;
}

/** What is left for a clique search to confirm: the policy, in ordered numbers, leaves no clique above the level. */
export interface PolicyClaim {
  readonly level: number;
  readonly policy: readonly number[];
}

/** Those that a result or a certificate's first line states, made safe to show. They are for people, and prove nothing. */
export function statedFilters({ filters }: Fields): string[] {
  return Array.isArray(filters) ? filters.map((filter) => printable(String(filter))) : [];
}

export function checkSameGraph(about: Fields, { sha256, vertices, edges, source }: Graph): void {
  const { graph: stated } = about;
  const filters = statedFilters(about).join(" ");
  const hint =
    filters === (source.filters ?? []).join(" ") ? "" : `. Its graph was read with ${filters || "no filter"}`;
  insist(isFields(stated) && typeof stated.sha256 === "string", "it does not state its graph's hash");
  insist(stated.sha256 === sha256, `it is about another graph, whose hash is not ${sha256}${hint}`);
  insist(stated.vertices === vertices && stated.edges === edges, "it misstates the size of the graph");
}

function verticesOf(labels: readonly string[], name: string, { graph, ordering }: PricedGraph): number[] {
  const isNamed = new Uint8Array(graph.vertices);
  return labels.map((label) => {
    const v: number | undefined = ordering.rank[graph.labels.indexOf(label)];
    if (v === undefined || isNamed[v]) {
      insist(false, `${name} names ${quoted(label)}${v === undefined ? ", which is not in the graph" : " twice"}`);
    }
    isNamed[v] = 1;
    return v;
  });
}

function checkInfeasible({ target, clique = [] }: TargetClaim, problem: PricedGraph): void {
  const members = verticesOf(clique, "the offending clique", problem);
  insist(members.length > target, `the offending clique is no larger than the target of ${target}`);
  const free = members.findIndex((v) => problem.costs[v] < Infinity);
  if (free >= 0) insist(false, `the offending clique holds ${quoted(clique[free])}, which is not protected`);
  const fault = new CliqueChecker(problem.ordering.graph).firstFault(listCliques([Uint32Array.from(members).sort()]));
  insist(fault < 0, "the offending clique is not a clique of the graph");
}

/** Checks all of a claim that needs neither a proof nor a clique search, and returns what the search must show. */
export function checkClaim(claim: Claim, problem: PricedGraph): PolicyClaim | undefined {
  const { status, lowerBound, upperBound } = claim;
  insist(status !== "optimal" || lowerBound === upperBound, "the status is optimal, but the bounds differ");
  if (upperBound === null) {
    insist(claim.policy.length === 0, "there is a policy, but no upper bound");
    if ("target" in claim && status === "infeasible") checkInfeasible(claim, problem);
    return undefined;
  }
  insist((lowerBound ?? 0) <= upperBound, "the lower bound is above the upper bound");
  const policy = verticesOf(claim.policy, "the policy", problem);
  const kept = policy.findIndex((v) => problem.costs[v] === Infinity);
  if (kept >= 0) insist(false, `the policy removes ${quoted(claim.policy[kept])}, which is protected`);
  const cost = policy.reduce((total, v) => total + problem.costs[v], 0);
  const price = `the policy of ${counted(policy.length, "vertex", "vertices")} costs ${grouped(cost)}`;
  if ("budget" in claim) insist(cost <= claim.budget, `${price}, which is over the budget of ${grouped(claim.budget)}`);
  const stated = "budget" in claim ? (claim.cost ?? cost) : upperBound;
  insist(cost === stated, `${price}, not the ${grouped(stated)} that is stated`);
  return { level: "budget" in claim ? upperBound : claim.target, policy };
}

/** `totalCost` is that of all the vertices that may go: a proof for that budget holds for every larger one. */
export function checkLowerBound(claim: Claim, proofs: readonly Refuted[], totalCost: number): void {
  const { lowerBound } = claim;
  if (!lowerBound) return;
  const [level, budget] = "budget" in claim ? [lowerBound - 1, claim.budget] : [claim.target, lowerBound - 1];
  insist(
    proofs.some((proof) => proof.kept === undefined && covers(proof, { level, budget: Math.min(budget, totalCost) })),
    `the lower bound of ${grouped(lowerBound)} needs a proof that a budget of ${grouped(budget)} cannot reach level ${level}, and there is none`,
  );
}

export function checkEssential(
  claim: Claim,
  proofs: readonly Refuted[],
  problem: PricedGraph,
  totalCost: number,
): void {
  if (!("budget" in claim) || !claim.essential) return;
  const question = { level: claim.upperBound, budget: Math.min(claim.budget, totalCost) };
  const proven = new Set(proofs.filter((proof) => covers(proof, question)).map(({ kept }) => kept));
  const unproven = verticesOf(claim.essential, "the list of the essential", problem).findIndex((v) => !proven.has(v));
  if (unproven >= 0) insist(false, `there is no proof that ${quoted(claim.essential[unproven])} is essential`);
}
