import { vertexOf } from "../core/certificate/decisions.js";
import { type Point, type Question, type Region, RejectedMessage, type Task } from "./index.js";

/** No run has shards or levels beyond this, and the kernel's 32-bit sums stay in range below it. */
export const LARGEST_COUNT = 2 ** 30;

export function demand(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new RejectedMessage(fault);
}

/** A field that the sender had to set. */
export function required<Field>(field: Field | null | undefined, name: string): Field {
  demand(field, `the message has no ${name}`);
  return field;
}

export function checkVertices(list: readonly number[], vertices: number): void {
  demand(
    list.every((v) => v < vertices),
    "a vertex is not in the graph",
  );
  demand(new Set(list).size === list.length, "a vertex is listed twice");
}

export function checkPoint(point: Point, vertices: number): void {
  checkVertices(point.vertices, vertices);
  const inRange = point.values.every((value) => value >= 0 && value <= 1);
  demand(inRange && point.values.length === point.vertices.length, "the point's values are out of range");
}

function checkQuestion(question: Question | null | undefined): void {
  const { level, budget } = required(question, "question");
  demand(level < LARGEST_COUNT && Number.isSafeInteger(budget) && budget >= 0, "the question is out of range");
}

export function checkRegion(region: Region, vertices: number): void {
  demand(
    region.vertices.every((v, i) => v < (region.vertices[i + 1] ?? vertices)),
    "a region's vertices do not ascend within the graph",
  );
  const { least } = required(region.bound, "bound");
  demand(Number.isSafeInteger(least) && least >= 0, "a region's bound is out of range");
}

/** Throws a `RejectedMessage` for a task that would take the kernel out of its bounds. */
export function checkTask({ separate, improve, relax, explore, battery, trim }: Task, vertices: number): void {
  if (separate) demand(Math.max(separate.level, separate.maxCliques) < LARGEST_COUNT, "the request is out of range");
  checkVertices(separate?.policy ?? trim?.policy ?? improve?.incumbent?.policy ?? [], vertices);
  if (trim) checkVertices(trim.doubtful, vertices);
  const point = separate?.point ?? improve?.point;
  if (point) checkPoint(point, vertices);
  const asking = improve ?? relax ?? explore;
  if (asking) checkQuestion(asking.question);
  if (battery) checkQuestion(battery);
  if (relax) checkQuestion(relax.weakest);
  if (explore?.region) checkRegion(explore.region, vertices);
  for (const { decisions } of explore?.subtrees ?? []) checkVertices(decisions.map(vertexOf), vertices);
}
