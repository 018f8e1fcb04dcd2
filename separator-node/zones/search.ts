import { renumberCliques } from "../../core/certificate/renumber.js";
import { type CliqueList, joinLists } from "../../core/graph/cliques.js";
import { anchorsEnd, type Shard } from "../../core/graph/shard.js";
import { type Control, withoutPauses } from "../../core/kernel/control.js";
import type { Kernel } from "../../core/kernel/kernel.js";
import type { Sweep } from "../../core/kernel/search.js";
import type { Assignment } from "../../runtime/assignment.js";
import { ZonedGraph } from "./zoned-graph.js";

export interface ZoneQuest {
  readonly shard: Shard;
  readonly level: number;
  /** These vertices are left out of every window. */
  readonly policy: readonly number[];
  /** Searches one window to its end. */
  search(kernel: Kernel, level: number, control: Control): Sweep;
}

/** An exact search of a shard's zones, one after another. It ends at a pause, or with the first zone that is not clear. */
export function searchZones({ shard, level: lowest, policy, search }: ZoneQuest, task: Assignment): Sweep {
  const zoned = task.kept(ZonedGraph);
  const lists: CliqueList[] = [];
  let [next, level, clear] = [shard.first, lowest, true];
  const searchZone = (zone: number): boolean => {
    for (const window of zoned.windows.covering(zone, level)) {
      const found = search(zoned.open(window).kernel, level, withoutPauses(task));
      lists.push(renumberCliques(found.cliques, window.vertices));
      level = found.level;
      clear &&= found.clear;
      if (!found.finished) return false;
    }
    return true;
  };
  const isLeft = (): boolean => next < anchorsEnd(task.problem.graph, shard, level);
  zoned.windows.without(policy, () => {
    while (isLeft() && clear && searchZone(next)) {
      next += shard.stride;
      if (task.shouldPause()) break;
    }
  });
  return { cliques: joinLists(lists), next, parts: [], finished: !isLeft(), clear, level };
}
