import type { GraphSummary } from "../core/graph/graph.js";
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
  /** That of the whole graph, or null if the run ended before it was known. */
  readonly cliqueNumber: number | null;
  /** Only if the run was interrupted for lack of memory: a sentence that says where. */
  readonly outOfMemory?: string;
  readonly stats: Stats;
}

export interface CurvePoint {
  readonly budget: number;
  readonly status: Status;
  /** No policy within the budget leaves a smaller clique number. */
  readonly lowerBound: number;
  /** The policy is proven to leave no larger clique. */
  readonly upperBound: number;
  readonly policy: string[];
  /** How much of the budget the policy uses. */
  readonly cost: number;
}

export interface SolveResult extends Result, CurvePoint {}

export interface CliqueResult extends Result {
  /** A maximum clique, or the largest one found if the run ended early. */
  readonly clique: string[];
}

export interface CurveResult extends Result {
  readonly points: CurvePoint[];
}

export interface BlockResult extends Result<Status | "infeasible"> {
  readonly target: number;
  /** No cheaper policy reaches the target. Null if none does at any cost. */
  readonly lowerBound: number | null;
  /** The cost of the policy, which is proven to reach the target. Null, with an empty policy, if none is known. */
  readonly upperBound: number | null;
  readonly policy: string[];
  /** When the status is `infeasible`: a clique of protected vertices that is larger than the target. */
  readonly clique?: string[];
}
