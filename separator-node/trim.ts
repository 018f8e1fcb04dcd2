import { type Trim, Trimmed } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** Gives back, in turn, each doubtful vertex that then lies in no clique above the level. */
export function trim({ level, policy, doubtful }: Trim, { kernel }: Assignment): Outcome<Trimmed> {
  const { exports } = kernel;
  const core = kernel.load(level);
  const trimmed = new Trimmed();
  kernel.setPolicy(policy);
  exports.notePolicy();
  exports.clearFound();
  for (const v of doubtful) {
    if (v >= core || exports.giveBack(v, level)) trimmed.needless.push(v);
    else if (kernel.control.shouldStop()) break;
    trimmed.examined++;
    if (kernel.control.shouldPause()) break;
  }
  return { cuts: kernel.found(), answer: trimmed };
}
