import type { NodeRole } from "../bus.js";
import type { GraphCache } from "./graph-cache.js";
import { lastTokens, subjects } from "./names.js";
import { RunLink } from "./run-link.js";
import type { Stores } from "./stores.js";

const CHECK_MILLISECONDS = 2000;
/** After a server restart a node may be back before the coordinator is, so one miss is not enough. */
const MISSES_TO_VANISH = 2;

/** The runs that a node has worked for and that have not ended. */
export class ServedRuns {
  private readonly runs = new Map<string, { readonly link: RunLink; misses: number }>();

  /** `ended` is called when a run closes or its coordinator vanishes. */
  constructor(
    private readonly stores: Stores,
    private readonly graphs: GraphCache,
    private readonly role: NodeRole,
    private readonly ended: (session: string) => void,
  ) {
    stores.connection.listen(subjects.ended("*"), ({ subject }) => this.end(lastTokens(subject, 1)[0]));
    stores.connection.every(CHECK_MILLISECONDS, () => {
      for (const session of this.runs.keys()) void this.check(session);
    });
  }

  has(session: string): boolean {
    return this.runs.has(session);
  }

  /** Gives nothing if the run's coordinator is gone. */
  async link(session: string): Promise<RunLink | undefined> {
    const known = this.runs.get(session);
    if (known?.misses === 0) return known.link;
    const link = known?.link ?? new RunLink(this.stores.connection, this.graphs, this.role, session);
    if (await link.isGone()) return undefined;
    if (!this.runs.has(session)) this.stores.connection.log.info({ session }, "serving a run");
    this.runs.set(session, { link, misses: 0 });
    return link;
  }

  private async check(session: string): Promise<void> {
    const run = this.runs.get(session);
    if (!run) return;
    run.misses = (await run.link.isGone()) ? run.misses + 1 : 0;
    if (run.misses >= MISSES_TO_VANISH) this.end(session);
  }

  private end(session: string): void {
    if (!this.runs.delete(session)) return;
    this.stores.connection.log.info({ session }, "a run ended");
    this.ended(session);
  }
}
