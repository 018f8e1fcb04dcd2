// The library's whole public surface.

export { ClusterError, type Log } from "./bus/bus.js";
export type { Claim } from "./certificate/format.js";
export { graphFromEdges, type Label } from "./graph/builder.js";
export { InputError } from "./graph/errors.js";
export { type ReadOptions, readGraph, type TableOptions } from "./graph/formats/read.js";
export type { Graph, GraphSummary } from "./graph/graph.js";
export { type BlockOptions, block } from "./library/block.js";
export type { Budget } from "./library/budget.js";
export { campaign } from "./library/campaign/index.js";
export type { CampaignOptions, CampaignProgress } from "./library/campaign/options.js";
export type { CampaignResult, CampaignRow } from "./library/campaign/results.js";
export { maximumClique } from "./library/clique.js";
export { type CurveOptions, curve } from "./library/curve.js";
export type { GraphInput, GraphologyGraph } from "./library/input.js";
export type { ProblemOptions, RunOptions } from "./library/options.js";
export { UnwrittenOutput } from "./library/output-file.js";
export type {
  BlockResult,
  CliqueResult,
  CurvePoint,
  CurveResult,
  Improvement,
  Progress,
  SolveResult,
  Stats,
  Status,
} from "./library/results.js";
export { type SolveOptions, solve } from "./library/solve.js";
export { type Verification, type VerifyOptions, verify } from "./library/verify.js";
