import { eachClique } from "../../core/graph/cliques.js";
import { type Report, Separate, type Separated, toWords } from "../../proto/index.js";
import { demand } from "../../proto/validate.js";
import type { Run } from "../run.js";
import type { Job, Room, Source } from "../schedule/job.js";
import { Separation } from "./separation.js";

/** Finds a maximum clique of the whole graph, which makes the empty policy an incumbent. */
export class CliqueNumber implements Source {
  readonly weight = 1;
  private readonly separation: Separation;

  constructor(private readonly run: Run) {
    const request = { goal: Separate.Goal.LARGEST, level: run.largest.clique.length };
    this.separation = new Separation(
      run,
      request,
      (separated, report) => this.judge(separated, report),
      run.largest.search?.owed,
    );
    run.largest.search = this.separation;
  }

  next(room: Room): Job | undefined {
    const { largest, bounds } = this.run;
    if (largest.proven) return undefined;
    if (!this.separation.finished) return this.separation.next(room);
    largest.proven = true;
    bounds.reach({ level: largest.clique.length, cost: 0, policy: [] }, "clique search");
    return undefined;
  }

  private judge({ clear, level }: Separated, report: Report): boolean {
    const { largest, cliques } = this.run;
    const found = toWords(report.cuts);
    demand(cliques.firstFault(found) < 0, "a cut is not a clique");
    let best = largest.clique;
    for (const clique of eachClique(found)) if (clique.length > best.length) best = clique;
    demand(clear && level <= best.length, "the search for the largest clique left roots unsettled");
    if (best === largest.clique) return false;
    largest.clique = best;
    this.separation.request.level = best.length;
    this.run.onLargerClique();
    return false;
  }
}
