import { randomBytes } from "node:crypto";
import type { Log } from "../bus.js";
import { Archive } from "./archive.js";
import type { CampaignStatus } from "./campaign-status.js";
import { Connection } from "./connection.js";
import { campaignKey, keys, runKey } from "./names.js";
import { Announcement } from "./presence.js";
import type { AccessOptions } from "./settings.js";
import { Stores } from "./stores.js";
import { readNodes, readQueues } from "./survey.js";
import { reasonOf, whileLeaving } from "./waiting.js";

const SAVE_MILLISECONDS = 2000;

/** A campaign's own connection. It shows the campaign in `interdict status`, and sees whether the nodes have work. */
export class CampaignLink {
  readonly id: string;
  private readonly announcement: Announcement;
  private status: CampaignStatus | undefined;
  private saved: CampaignStatus | undefined;

  private constructor(
    private readonly stores: Stores,
    /** Only a named campaign has a record that outlives it. */
    private readonly archive: Archive | undefined,
    private readonly name: string | null,
  ) {
    const session = randomBytes(8).toString("hex");
    this.id = name === null ? session : runKey(name);
    this.announcement = new Announcement(stores, keys.run(session), () => ({ campaign: this.status }));
    stores.connection.every(SAVE_MILLISECONDS, () => void this.save());
  }

  /** Throws a `ClusterError`. */
  static async open(options: AccessOptions & { run?: string }, log: Log): Promise<CampaignLink> {
    const connection = await Connection.open(options, "coordinator", log);
    try {
      const stores = await Stores.open(connection);
      return new CampaignLink(
        stores,
        options.run === undefined ? undefined : await Archive.open(connection),
        options.run ?? null,
      );
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  post(status: Omit<CampaignStatus, "id" | "name">): void {
    const isFirst = this.status === undefined;
    this.status = { ...status, id: this.id, name: this.name };
    if (isFirst) void Promise.all([this.announcement.start(), this.save()]);
  }

  /** Whether half of the nodes' workers have nothing to do. Never rejects. */
  async hasSpareWorkers(): Promise<boolean> {
    const { manager } = this.stores;
    const [nodes, queues] = await Promise.all([readNodes(manager), readQueues(manager)]).catch(() => [[], []]);
    const workers = nodes.reduce((sum, node) => sum + node.workers, 0);
    // A task that waits for a role without nodes keeps no worker busy.
    const served = queues.filter(({ role }) => nodes.some((node) => node.role === role));
    const tasks = served.reduce((sum, { waiting, taken }) => sum + waiting + taken, 0);
    return workers > 0 && 2 * tasks <= workers;
  }

  async close(): Promise<void> {
    const { connection } = this.stores;
    const leaving = Promise.all([this.save(), this.announcement.withdraw()]).then(() => {});
    await whileLeaving(leaving, connection.online ? undefined : AbortSignal.abort()).catch(() => undefined);
    await connection.close();
  }

  /** Never rejects. */
  private async save(): Promise<void> {
    const { archive, status, name } = this;
    if (!archive || name === null || status === this.saved || !archive.connection.online) return;
    try {
      await archive.records.put(campaignKey(runKey(name)), JSON.stringify({ version: 1, campaign: status }));
      this.saved = status;
    } catch (error) {
      archive.connection.log.debug({ reason: reasonOf(error) }, "could not save the campaign's record");
    }
  }
}
