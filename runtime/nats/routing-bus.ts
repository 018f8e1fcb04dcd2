import type { Bus, Capacity, Role, RunHost } from "../bus.js";

/** Uses this machine's threads first and the cluster for the rest. Each bus ignores ids that it does not have. */
export class RoutingBus implements Bus {
  readonly lossy = true;
  private readonly buses: readonly Bus[];

  constructor(
    private readonly local: Bus,
    private readonly remote: Bus,
  ) {
    this.buses = [local, remote];
  }

  async open(host: RunHost): Promise<void> {
    await Promise.all(this.buses.map((bus) => bus.open(host)));
  }

  capacity(role: Role): Capacity {
    const [here, there] = this.buses.map((bus) => bus.capacity(role));
    return { workers: here.workers + there.workers, dedicated: here.dedicated + there.dedicated };
  }

  hasRoom(role: Role): boolean {
    if (this.local.hasRoom(role)) return true;
    // A task must not wait for a first node when a thread here will be free in a moment.
    const onlyHere = this.remote.capacity(role).workers === 0 && this.local.capacity(role).workers > 0;
    return !onlyHere && this.remote.hasRoom(role);
  }

  submit(role: Role, id: number, task: Uint8Array): void {
    (this.local.hasRoom(role) ? this.local : this.remote).submit(role, id, task);
  }

  overdue(id: number): void {
    for (const bus of this.buses) bus.overdue(id);
  }

  finish(id: number): void {
    for (const bus of this.buses) bus.finish(id);
  }

  cancel(id: number): void {
    for (const bus of this.buses) bus.cancel(id);
  }

  async close(): Promise<void> {
    await Promise.all(this.buses.map((bus) => bus.close()));
  }
}
