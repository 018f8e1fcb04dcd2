/** A client that was idle may catch up by this many seconds at most. */
const CREDIT = 2;

/** Stride scheduling: whoever has had the least time for its weight goes first. */
export class FairShare<Client extends { readonly weight: number }> {
  private readonly clocks = new WeakMap<Client, number>();

  /** Equals keep their order. */
  inTurn(clients: readonly Client[]): Client[] {
    return clients.toSorted((a, b) => this.clockOf(a) - this.clockOf(b));
  }

  /** Charges for time that is about to be used. Those who had the turn before this client passed it up. */
  serve(client: Client, seconds: number, clients: readonly Client[]): void {
    const earliest = this.clockOf(client) - CREDIT / client.weight;
    for (const other of clients) this.clocks.set(other, Math.max(earliest, this.clockOf(other)));
    this.charge(client, seconds);
  }

  /** A negative time gives back part of an earlier charge. */
  charge(client: Client, seconds: number): void {
    this.clocks.set(client, this.clockOf(client) + seconds / client.weight);
  }

  private clockOf(client: Client): number {
    return this.clocks.get(client) ?? 0;
  }
}
