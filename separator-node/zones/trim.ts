import { renumberCliques, renumberVertices } from "../../core/certificate/renumber.js";
import { coreSize } from "../../core/graph/ordered.js";
import { surroundingsOf } from "../../core/graph/surroundings.js";
import { withoutPauses } from "../../core/kernel/control.js";
import { type Trim, Trimmed } from "../../proto/index.js";
import type { Assignment, Outcome } from "../../runtime/assignment.js";
import { verticesIn, ZonedGraph } from "./zoned-graph.js";

/** Trims as many of the doubtful vertices as one window has room for, with their neighbours. */
export function trimInWindow({ level, policy, doubtful }: Trim, task: Assignment): Outcome<Trimmed> {
  const { graph } = task.problem;
  const core = coreSize(graph, level);
  let count = 0;
  for (let room = task.parameters.zones.trimmedNeighbours; room > 0 && count < doubtful.length; count++) {
    room -= 1 + (doubtful[count] < core ? graph.degrees[doubtful[count]] : 0);
  }
  const batch = doubtful.slice(0, count);
  const window = surroundingsOf(graph, batch, policy, level);
  const { search, scratch } = task.kept(ZonedGraph).open(window).kernel;
  const inside = verticesIn(window, batch);
  const { cliques, needless, examined } = search.trim(scratch.setPolicy(inside), level, inside, withoutPauses(task));
  if (examined < inside.length) return { answer: new Trimmed({ examined: 0 }) };
  const returned = [...renumberVertices(needless, window.vertices), ...batch.filter((v) => v >= core)];
  return {
    cuts: renumberCliques(cliques, window.vertices),
    answer: new Trimmed({ needless: returned, examined: count }),
  };
}
