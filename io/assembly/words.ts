/** The address of an array of 32-bit words. */
export type Words = usize;

export function at(array: Words, index: u32): Words {
  return array + (index << 2);
}

export function get(array: Words, index: u32): u32 {
  return load<u32>(at(array, index));
}

export function set(array: Words, index: u32, value: u32): void {
  store<u32>(at(array, index), value);
}

/** Adds to an entry, and returns what it was. */
export function bump(array: Words, index: u32, step: i32): u32 {
  const before = get(array, index);
  set(array, index, before + step);
  return before;
}
