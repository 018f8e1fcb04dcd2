import { placesAround, type Shard } from "../core/graph/shard.js";
import type { Sweep } from "../core/kernel/search.js";
import type { Problem } from "../core/problem.js";
import * as proto from "./index.js";
import { checkVertices, LARGEST_COUNT, rejectUnless } from "./validate.js";

export function toShard({ first, stride, fixed = [], among = [], ofZones }: Shard): proto.Shard {
  return new proto.Shard({ first, stride, fixed: [...fixed], among: [...among], ofZones });
}

export function toSearched({ next, parts, clear, level }: Sweep): proto.Searched {
  return new proto.Searched({ next, parts: parts.map(toShard), clear, level });
}

/** Throws a `RejectedMessage` for a shard that would take a search above the level out of its bounds. */
export function checkShard(shard: Shard, { graph, kind }: Problem, level: number): void {
  const { first, stride, fixed = [], among = [], ofZones } = shard;
  rejectUnless(!ofZones || (graph.zoning && fixed.length === 0), "the shard's zones are not the graph's");
  rejectUnless(stride > 0 && Math.max(first, stride) < LARGEST_COUNT, "the shard is out of range");
  if (fixed.length === 0) return;
  rejectUnless(kind === "vertices", "this problem's anchors are not split");
  const [anchor, ...others] = [...fixed, ...among];
  checkVertices([anchor, ...others], graph.vertices);
  rejectUnless(
    fixed.length <= level && !placesAround(graph, anchor, others).includes(-1),
    "the shard is no part of its anchor",
  );
}
