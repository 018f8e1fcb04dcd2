import { renumberCliques, renumberVertices } from "../../core/certificate/renumber.js";
import { type CliqueList, joinLists } from "../../core/graph/cliques.js";
import { withoutPauses } from "../../core/kernel/control.js";
import { Candidate, type RepairZone, ZoneRepaired } from "../../proto/index.js";
import type { Assignment, Outcome } from "../../runtime/assignment.js";
import { CheapPolicy } from "./cheap-policy.js";
import { type OpenWindow, verticesIn, ZonedGraph } from "./zoned-graph.js";

/** The windows keep the policy's vertices, since a clique that is extended through them makes a stronger cut. */
export function repairZone({ zone, level, policy }: RepairZone, task: Assignment): Outcome<ZoneRepaired> {
  const zoned = task.kept(ZonedGraph);
  const cuts: CliqueList[] = [];
  const added = new Set<number>();
  let isRepaired = true;
  let only: OpenWindow | undefined;
  for (const open of zoned.covering(zone, level)) {
    const { window, workspace } = open;
    only = cuts.length === 0 ? open : undefined;
    const search = new CheapPolicy(workspace, withoutPauses(task));
    const given = new Set(verticesIn(window, policy));
    search.start(level, [...given]);
    isRepaired = search.repair() && isRepaired;
    const fresh = search.cover.policy().filter((v) => !given.has(v));
    for (const v of renumberVertices(fresh, window.vertices)) added.add(v);
    cuts.push(renumberCliques(joinLists(search.known), window.vertices));
  }
  if (only) zoned.keep(zone, level, only);
  const candidate = new Candidate({ level, policy: [...added], searched: true });
  return { cuts: joinLists(cuts), answer: new ZoneRepaired({ added: isRepaired ? candidate : undefined }) };
}
