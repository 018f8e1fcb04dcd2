import type { Handlers } from "../runtime/assignment.js";
import { pack, packZone } from "./pack.js";
import { findLargest, separatePoint, separatePolicy } from "./separate.js";
import { RootCutter } from "./tighten.js";
import { trim } from "./trim.js";
import { repairZone } from "./zones/repair.js";
import { solveZone } from "./zones/solve.js";

export const SEPARATOR_HANDLERS = {
  findLargest,
  separatePolicy,
  separatePoint,
  tightenRoot: (request, task) => task.kept(RootCutter).tighten(request, task),
  pack,
  packZone,
  solveZone,
  repairZone,
  trim,
} satisfies Partial<Handlers>;
