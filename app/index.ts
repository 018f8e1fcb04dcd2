// The library's whole public surface.

export type { Claim } from "../core/certificate/format.js";
export { InputError } from "../core/errors.js";
export type { Graph, GraphSummary } from "../core/graph/graph.js";
export type { Edge } from "../core/problems/terms.js";
export type { Activity } from "../io/activity.js";
export { graphFromEdges, type Label } from "../io/builder.js";
export type { ReadOptions, TableOptions } from "../io/formats/read-options.js";
export { UnwrittenOutput } from "../io/output-file.js";
export type {
  Baseline,
  BlockResult,
  CliqueResult,
  CurvePoint,
  CurveResult,
  EvaluateResult,
  ExplainResult,
  Improvement,
  Member,
  Progress,
  SolveResult,
  Stats,
  Status,
  TreeReading,
} from "../io/results.js";
export { ClusterError, type Log } from "../runtime/bus.js";
export { type BlockOptions, block } from "./block.js";
export type { Budget } from "./budget.js";
export { campaign } from "./campaign/index.js";
export type { CampaignOptions, CampaignProgress } from "./campaign/options.js";
export type { CampaignResult, CampaignRow } from "./campaign/results.js";
export { maximumClique } from "./clique.js";
export { type CurveOptions, curve } from "./curve.js";
export { type EvaluateOptions, evaluate } from "./evaluate.js";
export { type ExplainOptions, explain } from "./explain/explain.js";
export type { GraphInput, GraphologyGraph } from "./input.js";
export type { ProblemOptions, RunOptions } from "./options.js";
export { type PrepareOptions, prepare } from "./prepare.js";
export { readGraph } from "./read-graph.js";
export { type SolveOptions, solve } from "./solve.js";
export { type Verification, type VerifyOptions, verify } from "./verify.js";
