import type { Point, Relaxed } from "../../proto/index.js";
import { fromPiece } from "../../proto/pieces.js";
import { checkPoint, required } from "../../proto/validate.js";
import type { Run } from "../run.js";

/** Checks the master's answer for a root, and raises the bounds that it proves. Returns its point if it has converged. */
export function takeRelaxed(run: Run, level: number, relaxed: Relaxed): Point | undefined {
  const { bound, proof, converged } = relaxed;
  const point = required(relaxed.point, "point");
  checkPoint(point, run.problem);
  if (proof) run.checkAndApplyLeaf(fromPiece(proof), "root LP", level);
  run.log.debug({ level, bound, converged, cuts: run.pool.cuts }, "root relaxation");
  return converged ? point : undefined;
}
