import type { GraphSummary } from "../core/graph/graph.js";
import type { Variant } from "../core/problems/terms.js";
import type { Rule } from "../core/rules-of-thumb.js";
import type { WorkerRole } from "../proto/operations.js";

export const RESULT_VERSION = 1;

export type Status = "optimal" | "time-limit" | "interrupted";

/** What moved a bound. */
export type Finder =
  | "degeneracy"
  | "clique search"
  | "heuristic"
  | "disjoint cliques"
  | "root LP"
  | "branch and cut"
  | "trimming"
  | "checkpoint";

/** A change of one goal's bounds. */
export interface Improvement {
  /** Since the run first began, over all its resumptions. */
  readonly seconds: number;
  /** The goal's budget. `block` has none, and its bounds are on the cost. */
  readonly budget?: number;
  readonly lowerBound: number;
  /** Null while `block` knows no policy. */
  readonly upperBound: number | null;
  readonly cuts: number;
  readonly foundBy: Finder;
}

export type Progress =
  | ({ readonly type: "bounds" } & Improvement)
  /** The run cannot go on until a node of this role joins the cluster. */
  | { readonly type: "waiting"; readonly role: WorkerRole }
  | { readonly type: "working" };

/** How the tree that is being searched is getting on. Another may follow it, for the next level or budget. */
export interface TreeReading {
  /** Of all the run's trees. */
  readonly treeNodes: number;
  readonly nodesPerSecond: number;
  /** A rough estimate of the share of this tree that is done, from 0 to 1. */
  readonly treeDone: number;
}

export interface Stats {
  readonly seconds: number;
  /** The lower bound from vertex-disjoint cliques. */
  readonly lmin: number;
  /** The best upper bound that came without the tree. */
  readonly lmax: number | null;
  /** With the published method: how many vertices the coreness reduction at `lmin` removes, the paper's |Vp|. */
  readonly reducedVertices?: number;
  readonly cuts: number;
  readonly treeNodes: number;
  readonly resumed: boolean;
  /** A thread that served in several roles has an entry for each. */
  readonly workers: {
    readonly id: string;
    readonly role: WorkerRole;
    readonly tasks: number;
    readonly seconds: number;
  }[];
  readonly history: Improvement[];
}

export interface Result<S extends string = Status> {
  readonly formatVersion: typeof RESULT_VERSION;
  readonly status: S;
  readonly graph: GraphSummary;
  /** Left out for the plain problem. With `weights`, every bound on a clique is one on its weight. */
  readonly problem?: Variant;
  /** That of the whole graph, or null if the run ended before it was known. */
  readonly cliqueNumber: number | null;
  /** Only if the run was interrupted for lack of memory: a sentence that says where. */
  readonly outOfMemory?: string;
  /** The flags that chose among the rows and pairs of the graph's file, if any did. */
  readonly filters?: readonly string[];
  /** If the input has names: from label to name, for the labels in this result. */
  readonly names?: Readonly<Record<string, string>>;
  /** Doubts that could change the answer. */
  readonly warnings: readonly string[];
  readonly stats: Stats;
}

/** `Item` is what a policy lists: labels, or with `edges` pairs of them. */
export interface CurvePoint<Item = string> {
  readonly budget: number;
  readonly status: Status;
  /** No policy within the budget leaves a smaller clique number. */
  readonly lowerBound: number;
  /** The policy is proven to leave no larger clique. */
  readonly upperBound: number;
  readonly policy: Item[];
  /** How much of the budget the policy uses. */
  readonly cost: number;
}

export interface SolveResult<Item = string> extends Result, CurvePoint<Item> {}

export interface CliqueResult extends Result {
  /** A maximum clique, or the largest one found if the run ended early. */
  readonly clique: string[];
}

export interface CurveResult<Item = string> extends Result {
  readonly points: CurvePoint<Item>[];
}

export interface BlockResult<Item = string> extends Result<Status | "infeasible"> {
  readonly target: number;
  /** No cheaper policy reaches the target. Null if none does at any cost. */
  readonly lowerBound: number | null;
  /** The cost of the policy, which is proven to reach the target. Null, with an empty policy, if none is known. */
  readonly upperBound: number | null;
  readonly policy: Item[];
  /** When the status is `infeasible`: a clique of protected vertices that is larger than the target. */
  readonly clique?: string[];
}

export interface EvaluateResult<Item = string> extends Result {
  readonly policy: Item[];
  readonly cost: number;
  /** The size of the largest clique that the policy leaves, or null if the run ended before that was known. */
  readonly cliqueLeft: number | null;
  /** One such clique, or else the largest that was found. */
  readonly clique: string[];
}

export interface Member<Item = string> {
  readonly label: Item;
  /** Whether every policy within the budget that reaches the optimum holds it. Null if the run ended first. */
  readonly essential: boolean | null;
  /** Each can take its place, one for one, within the budget. */
  readonly standIns: Item[];
  /** There are no others. */
  readonly standInsComplete: boolean;
}

/** What a rule of thumb would do with the same budget. */
export interface Baseline<Item = string> {
  readonly name: Rule;
  readonly policy: Item[];
  readonly cost: number;
  /** Null if the run ended first. */
  readonly cliqueLeft: number | null;
  /** The ranking is an estimate, from a sample of the shortest paths. */
  readonly sampled: boolean;
}

export interface Explanation<Item = string> {
  readonly members: Member<Item>[];
  /** Distinct optimal policies with no needless vertex, this result's first. Empty if the optimum is not proven. */
  readonly alternatives: Item[][];
  /** It is proven that there are no more. */
  readonly alternativesComplete: boolean;
  readonly baselines: Baseline<Item>[];
  /** Nothing was left undecided by the time limit or an interruption. `status` is about the optimum alone. */
  readonly explained: boolean;
}

export interface ExplainResult<Item = string> extends SolveResult<Item>, Explanation<Item> {}
