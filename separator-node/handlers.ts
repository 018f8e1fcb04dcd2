import type { Handlers } from "../runtime/assignment.js";
import { pack } from "./pack.js";
import { findLargest, separatePoint, separatePolicy } from "./separate.js";
import { trim } from "./trim.js";

export const SEPARATOR_HANDLERS = {
  findLargest,
  separatePolicy,
  separatePoint,
  pack,
  trim,
} satisfies Partial<Handlers>;
