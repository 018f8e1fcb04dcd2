const LEAST_SLOTS = 1024;

/** A set of hashes, each a positive whole number. A `Set` takes 16 million at most, and keeps the collector busy. */
export class HashSet {
  private size = 0;
  /** Open addressing, with 0 for a free slot. */
  private slots = new Float64Array(LEAST_SLOTS);

  /** False if it was there already. */
  add(hash: number): boolean {
    const slot = this.slotOf(hash);
    if (this.slots[slot] !== 0) return false;
    this.slots[slot] = hash;
    if (2 * ++this.size > this.slots.length) this.grow();
    return true;
  }

  delete(hash: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = this.slotOf(hash);
    if (slots[slot] === 0) return;
    slots[slot] = 0;
    this.size--;
    // Those that came after it may have been pushed past its slot.
    for (slot = (slot + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const displaced = slots[slot];
      slots[slot] = 0;
      slots[this.slotOf(displaced)] = displaced;
    }
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== 0 && slots[slot] !== hash) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Float64Array(2 * old.length);
    for (let i = 0; i < old.length; i++) if (old[i] !== 0) this.slots[this.slotOf(old[i])] = old[i];
  }
}
