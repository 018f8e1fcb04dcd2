import { CliqueChecker, listCliques } from "../graph/cliques.js";
import type { Problem } from "../problem.js";
import { variablesIn } from "../problems/kinds.js";
import { Naming, quotedItem } from "../problems/naming.js";
import { type Item, termsOf } from "../problems/terms.js";
import { grouped, printable } from "../wording.js";
import { insist, isFields, statedKind } from "./fields.js";
import type { Claim, Fields, TargetClaim } from "./format.js";
import { covers, type Refuted } from "./proof.js";

/** A problem, and the names of its variables. */
export interface NamedProblem {
  readonly naming: Naming;
  readonly problem: Problem;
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

export function checkSameProblem(about: Fields, { graph, kind }: Naming): void {
  const { sha256, vertices, edges, source } = graph;
  const { graph: stated } = about;
  const filters = statedFilters(about).join(" ");
  const hint =
    filters === (source.filters ?? []).join(" ") ? "" : `. Its graph was read with ${filters || "no filter"}`;
  insist(isFields(stated) && typeof stated.sha256 === "string", "it does not state its graph's hash");
  insist(stated.sha256 === sha256, `it is about another graph, whose hash is not ${sha256}${hint}`);
  insist(stated.vertices === vertices && stated.edges === edges, "it misstates the size of the graph");
  insist(statedKind(about) === kind, `it is not about ${kind === "edges" ? "removing edges" : "cliques with weights"}`);
}

function variablesOf(items: readonly Item[], name: string, naming: Naming): number[] {
  const isNamed = new Uint8Array(variablesIn(naming.ordering.graph, naming));
  return items.map((item) => {
    const v = naming.variableOf(item);
    if (v < 0 || isNamed[v])
      insist(false, `${name} names ${quotedItem(item)}${v < 0 ? ", which is not in the graph" : " twice"}`);
    isNamed[v] = 1;
    return v;
  });
}

function checkInfeasible({ target, clique = [] }: TargetClaim<Item>, { naming, problem }: NamedProblem): void {
  const byVertex = new Naming(naming.graph, naming.ordering, "vertices");
  const members = Uint32Array.from(variablesOf(clique, "the offending clique", byVertex)).sort();
  const { larger } = termsOf(problem.kind);
  insist(problem.levelOf(members) > target, `the offending clique is no ${larger} than the target of ${target}`);
  insist(
    new CliqueChecker(problem.graph).firstFault(listCliques([members])) < 0,
    "the offending clique is not a clique of the graph",
  );
  const free = problem.rowOf(members, target).variables.find((v) => problem.costs[v] < Infinity);
  if (free !== undefined)
    insist(false, `the offending clique holds ${quotedItem(naming.itemOf(free))}, which is not protected`);
}

/** Checks all of a claim that needs neither a proof nor a clique search, and returns what the search must show. */
export function checkClaim(claim: Claim<Item>, named: NamedProblem): PolicyClaim | undefined {
  const { naming, problem } = named;
  const { status, lowerBound, upperBound } = claim;
  insist(status !== "optimal" || lowerBound === upperBound, "the status is optimal, but the bounds differ");
  if (upperBound === null) {
    insist(claim.policy.length === 0, "there is a policy, but no upper bound");
    if ("target" in claim && status === "infeasible") checkInfeasible(claim, named);
    return undefined;
  }
  insist((lowerBound ?? 0) <= upperBound, "the lower bound is above the upper bound");
  const policy = variablesOf(claim.policy, "the policy", naming);
  const kept = policy.findIndex((v) => problem.costs[v] === Infinity);
  if (kept >= 0) insist(false, `the policy removes ${quotedItem(claim.policy[kept])}, which is protected`);
  const cost = problem.costOf(policy);
  const price = `the policy of ${termsOf(problem.kind).count(policy.length)} costs ${grouped(cost)}`;
  if ("budget" in claim) insist(cost <= claim.budget, `${price}, which is over the budget of ${grouped(claim.budget)}`);
  const stated = "budget" in claim ? (claim.cost ?? cost) : upperBound;
  insist(cost === stated, `${price}, not the ${grouped(stated)} that is stated`);
  return { level: "budget" in claim ? upperBound : claim.target, policy };
}

/** `totalCost` is that of all the variables that may go: a proof for that budget holds for every larger one. */
export function checkLowerBound(claim: Claim<Item>, proofs: readonly Refuted[], totalCost: number): void {
  const { lowerBound } = claim;
  if (!lowerBound) return;
  const [level, budget] = "budget" in claim ? [lowerBound - 1, claim.budget] : [claim.target, lowerBound - 1];
  insist(
    proofs.some((proof) => proof.kept === undefined && covers(proof, { level, budget: Math.min(budget, totalCost) })),
    `the lower bound of ${grouped(lowerBound)} needs a proof that a budget of ${grouped(budget)} cannot reach level ${level}, and there is none`,
  );
}

export function checkEssential(
  claim: Claim<Item>,
  proofs: readonly Refuted[],
  { naming, problem }: NamedProblem,
): void {
  if (!("budget" in claim) || !claim.essential) return;
  const question = { level: claim.upperBound, budget: Math.min(claim.budget, problem.totalCost) };
  const proven = new Set(proofs.filter((proof) => covers(proof, question)).map(({ kept }) => kept));
  const unproven = variablesOf(claim.essential, "the list of the essential", naming).findIndex((v) => !proven.has(v));
  if (unproven >= 0) insist(false, `there is no proof that ${quotedItem(claim.essential[unproven])} is essential`);
}
