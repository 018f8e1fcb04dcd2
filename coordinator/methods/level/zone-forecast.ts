import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Zone } from "../../zones/zone.js";

function solvedAt(zone: Zone, level: number): boolean {
  return zone.triesAt(level) > 0;
}

/** Zones that are tied together each pay for the same guests, so their bounds are the better guide. */
function solvedCost(zone: Zone, level: number, tiedMarkup: number): number {
  return Math.min(zone.policyFor(level)?.cost ?? Infinity, tiedMarkup * zone.leastCost(level));
}

/** How many times the cost of their disjoint cliques the zones' policies have cost, at this level and those beside it. */
function markupAt({ zones, parameters }: Run, level: number): number {
  const { forecastShare } = parameters.localSearch;
  const { tiedMarkup } = parameters.zones;
  let packed = parameters.zones.forecastWeight * zones.sum((zone) => zone.packedCost(level));
  let paid = packed / forecastShare;
  for (const zone of zones.all) {
    const near = [level, level - 1, level + 1].find((each) => solvedAt(zone, each));
    if (near === undefined) continue;
    packed += zone.packedCost(near);
    paid += solvedCost(zone, near, tiedMarkup);
  }
  return packed > 0 ? paid / packed : 1;
}

/** What the level seems to cost. It gets surer with each zone that is solved. */
function forecastCost(run: Run, level: number): number {
  const markup = markupAt(run, level);
  return run.zones.sum((zone) => {
    if (solvedAt(zone, level)) return solvedCost(zone, level, run.parameters.zones.tiedMarkup);
    const guess = Math.max(zone.leastCost(level), markup * zone.packedCost(level));
    return Math.min(guess, zone.policyFor(level)?.cost ?? Infinity);
  });
}

/** The open level whose cost seems nearest to the budget. Whether the budget buys that one is the hardest to decide. */
export function decidingLevel(run: Run, { lower, upper, budget }: Goal): number {
  let level = lower;
  for (let cost = forecastCost(run, level); level + 1 < upper && cost > budget; level++) {
    const above = forecastCost(run, level + 1);
    if (cost + above < 2 * budget) break;
    cost = above;
  }
  return level;
}
