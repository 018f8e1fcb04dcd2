const EMPTY = -1;

/** A hash table from non-negative 32-bit integers to integers, for ids too far apart to index an array. */
export class NumberMap {
  private size = 0;
  /** Open addressing over pairs of key and value. */
  private slots = new Int32Array(256).fill(EMPTY);

  /** The key must be present. */
  get(key: number): number {
    return this.slots[this.slotOf(key) + 1];
  }

  find(key: number): number | undefined {
    const slot = this.slotOf(key);
    return this.slots[slot] === key ? this.slots[slot + 1] : undefined;
  }

  set(key: number, value: number): void {
    const slot = this.slotOf(key);
    this.slots[slot + 1] = value;
    if (this.slots[slot] === key) return;
    this.slots[slot] = key;
    if (4 * ++this.size > this.slots.length) this.grow();
  }

  sortedKeys(): Uint32Array {
    const keys = new Uint32Array(this.size);
    for (let slot = 0, count = 0; slot < this.slots.length; slot += 2) {
      if (this.slots[slot] !== EMPTY) keys[count++] = this.slots[slot];
    }
    return keys.sort();
  }

  private slotOf(key: number): number {
    const slots = this.slots;
    const mask = slots.length - 2;
    const mixed = Math.imul(key ^ (key >>> 15), 0x9e3779b1);
    let slot = (mixed ^ (mixed >>> 15)) & mask;
    while (slots[slot] !== key && slots[slot] !== EMPTY) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length).fill(EMPTY);
    this.size = 0;
    for (let slot = 0; slot < old.length; slot += 2) {
      if (old[slot] !== EMPTY) this.set(old[slot], old[slot + 1]);
    }
  }
}
