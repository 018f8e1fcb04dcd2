import { variableOf } from "../core/certificate/decisions.js";
import { unionOf } from "../core/graph/vertex-lists.js";
import type { Problem } from "../core/problem.js";
import { type Point, type Question, type Region, RejectedMessage, type Subtree } from "./index.js";

/** No run has shards or sizes beyond this, and the kernel's 32-bit sums stay in range below it. */
export const LARGEST_COUNT = 2 ** 30;

export function rejectUnless(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new RejectedMessage(fault);
}

/** A field that the sender had to set. */
export function required<Field>(field: Field | null | undefined, name: string): Field {
  rejectUnless(field, `the message has no ${name}`);
  return field;
}

export function checkVertices(list: readonly number[], vertices: number): void {
  rejectUnless(
    list.every((v) => v < vertices),
    "a vertex is not in the graph",
  );
  rejectUnless(unionOf([list]).length === list.length, "a vertex is listed twice");
}

export function checkVariables(list: readonly number[], { costs }: Problem): void {
  checkVertices(list, costs.length);
}

export function checkPoint({ variables, values }: Point, problem: Problem): void {
  checkVariables(variables, problem);
  const inRange = values.every((value) => value >= 0 && value <= 1);
  rejectUnless(inRange && values.length === variables.length, "the point's values are out of range");
}

export function checkLevel(level: number, { ceiling }: Problem): void {
  rejectUnless(
    Number.isInteger(level) && level >= 0 && (level < LARGEST_COUNT || level <= ceiling),
    "the level is out of range",
  );
}

function checkQuestion({ level, budget }: Question, problem: Problem): void {
  checkLevel(level, problem);
  rejectUnless(Number.isSafeInteger(budget) && budget >= 0, "the question is out of range");
}

export function checkRegion(region: Region, vertices: number): void {
  rejectUnless(
    region.vertices.every((v, i) => v < (region.vertices[i + 1] ?? vertices)),
    "a region's vertices do not ascend within the graph",
  );
  const { least } = required(region.bound, "bound");
  rejectUnless(Number.isSafeInteger(least) && least >= 0, "a region's bound is out of range");
}

/** A field of one name means the same in every operation's request. */
interface RequestFields {
  readonly zone?: number;
  readonly level?: number;
  readonly floor?: number;
  readonly forecast?: number;
  readonly largest?: number;
  readonly budget?: number;
  readonly maxCliques?: number;
  readonly policy?: readonly number[];
  readonly doubtful?: readonly number[];
  readonly point?: Point | null;
  readonly question?: Question | null;
  readonly weakest?: Question | null;
  readonly region?: Region | null;
  readonly subtrees?: readonly Subtree[];
}

/** Throws a `RejectedMessage` for a request that would take the kernel out of its bounds. */
export function checkRequest(request: RequestFields, problem: Problem): void {
  const { level = 0, floor = 0, largest = 0, maxCliques = 0, policy = [], doubtful = [], subtrees = [] } = request;
  for (const each of [level, floor, largest, request.forecast ?? 0]) checkLevel(each, problem);
  rejectUnless(maxCliques < LARGEST_COUNT, "the request is out of range");
  rejectUnless((request.zone ?? -1) < (problem.graph.zoning?.weights.length ?? 0), "there is no such zone");
  const paths = subtrees.map(({ decisions }) => decisions.map(variableOf));
  for (const list of [policy, doubtful, ...paths]) checkVariables(list, problem);
  for (const question of [request.question, request.weakest]) if (question) checkQuestion(question, problem);
  if (request.point) checkPoint(request.point, problem);
  if (request.region) checkRegion(request.region, problem.graph.vertices);
}
