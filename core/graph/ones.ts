const BLOCK = 1024;
const ONES = { 4: new Float32Array(BLOCK).fill(1), 8: new Float64Array(BLOCK).fill(1) };

/**
 * The places of the values that are not 1. Most vertices cost 1 and stay whole, and a loop over them all would run
 * before V8 has optimised it, so whole blocks of ones are passed over by comparing their bytes.
 */
export function placesNotOne(values: Float32Array | Float64Array): number[] {
  const width = values instanceof Float32Array ? 4 : 8;
  const ones = Buffer.from(ONES[width].buffer);
  const places: number[] = [];
  for (let first = 0; first < values.length; first += BLOCK) {
    const count = Math.min(BLOCK, values.length - first);
    const block = new Uint8Array(values.buffer, values.byteOffset + width * first, width * count);
    if (ones.compare(block, 0, block.length, 0, block.length) === 0) continue;
    for (let at = first; at < first + count; at++) if (values[at] !== 1) places.push(at);
  }
  return places;
}

/** The sum and the number of the finite costs. */
export function finiteCosts(costs: Float64Array): { total: number; count: number } {
  const priced = placesNotOne(costs);
  const finite = priced.filter((v) => costs[v] < Infinity);
  const plain = costs.length - priced.length;
  return { total: finite.reduce((total, v) => total + costs[v], plain), count: plain + finite.length };
}
