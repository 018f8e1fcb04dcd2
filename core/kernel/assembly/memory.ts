const PAGE_BITS: u64 = 16;
const ALIGNMENT: u64 = 16;
/** SIMD loops may read one vector past the end of an array. */
const OVERHANG: u64 = 16;
/** V8 collects garbage by the size of the memories that it hands out, so many small graphs must each ask for little. */
const LEAST_PAGES: u64 = 32;

let top: u64 = (<u64>__heap_base + ALIGNMENT) & ~(ALIGNMENT - 1);

/** Throws. */
declare function outOfMemory(): void;

/** Zeroed memory that lives as long as the instance. */
function allocate(bytes: u64): usize {
  const start = top;
  top = (start + bytes + OVERHANG + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
  const pages = <u64>memory.size();
  const needed = (top >> PAGE_BITS) + 1;
  if (needed > pages) {
    // Growing is slow and untouched pages cost nothing, so ask for plenty first.
    const plenty = max(needed - pages, max(pages >> 1, LEAST_PAGES));
    if (memory.grow(<i32>plenty) < 0 && memory.grow(<i32>(needed - pages)) < 0) outOfMemory();
  }
  return <usize>start;
}

/** The build makes `new` call this. */
export function allocateObject(bytes: usize): usize {
  return allocate(bytes);
}

/** A bare address that reads as an array: no header, no length, no bounds check. */
@unmanaged
export class Span<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.at(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.at(index), value);
  }

  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << alignof<T>());
  }

  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(this.at(index));
  }

  @inline
  zero(length: i32): void {
    memory.fill(this.at(0), 0, (<usize>length) << alignof<T>());
  }

  @inline
  copy(source: Span<T>, length: i32): void {
    memory.copy(this.at(0), source.at(0), (<usize>length) << alignof<T>());
  }

  /** A longer array with the same first `used` entries. Callers double, so the abandoned ones sum to less. */
  grown(used: i32, length: i32): Span<T> {
    const longer = span<T>(length);
    longer.copy(this, used);
    return longer;
  }
}

export function span<T>(length: i32): Span<T> {
  return changetype<Span<T>>(allocate((<u64>length) << alignof<T>()));
}

/** What a field holds until its array is needed. */
export function unset<T>(): Span<T> {
  return changetype<Span<T>>(0);
}

/** A growing list of whole numbers. */
@unmanaged
export class List {
  public items: Span<i32> = unset<i32>();
  public length: i32 = 0;
  capacity: i32 = 0;

  public reserve(length: i32): void {
    if (length <= this.capacity) return;
    this.capacity = max(length, max(4, 2 * this.capacity));
    this.items = this.items.grown(this.length, this.capacity);
  }

  /** Makes it this many zeros. */
  clear(length: i32): void {
    this.length = 0;
    this.reserve(length);
    this.items.zero(length);
    this.length = length;
  }

  @inline
  push(item: i32): void {
    if (this.length == this.capacity) this.reserve(this.length + 1);
    this.items[this.length++] = item;
  }

  append(items: Span<i32>, count: i32): void {
    this.reserve(this.length + count);
    this.items.from(this.length).copy(items, count);
    this.length += count;
  }
}

/** The earliest time up to `now` from which at most `limit` of the `times` date, or `now` if there is none. */
export function horizon(times: List, now: i32, limit: i32): i32 {
  const items = times.items;
  let low = 0;
  for (let high = now; low < high; ) {
    const middle = low + ((high - low) >> 1);
    let recent = 0;
    for (let i = 0, count = times.length; i < count; i++) recent += <i32>(items[i] >= middle);
    if (recent <= limit) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** `count` empty lists side by side. */
export function lists(count: i32): List {
  return changetype<List>(allocate(<u64>count * offsetof<List>()));
}

export function listAt(first: List, index: i32): List {
  return changetype<List>(changetype<usize>(first) + <usize>index * offsetof<List>());
}
