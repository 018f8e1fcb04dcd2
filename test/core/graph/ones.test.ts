import fc from "fast-check";
import { expect, test } from "vitest";
import { finiteCosts, placesNotOne } from "../../../core/graph/ones.js";
import { seeded } from "../../support/graphs.js";

const LENGTHS = [0, 1, 1023, 1024, 1025, 2048, 3000];

test("finds every value that is not 1, at the edges of its blocks and in a view too", () => {
  const place = fc.oneof(fc.constantFrom(0, 1022, 1023, 1024, 2047, 2999), fc.nat(2999));
  const changes = fc.array(fc.tuple(place, fc.constantFrom(0, 0.5, 1, 1 + 2 ** -23, 7, Infinity)), { maxLength: 4 });
  const kinds = fc.constantFrom(Float32Array, Float64Array);
  const property = fc.property(kinds, fc.constantFrom(...LENGTHS), fc.nat(3), changes, (Kind, length, skip, set) => {
    const values = new Kind(length + skip + 1).subarray(skip, skip + length).fill(1);
    for (const [at, value] of set) values[at] = value;
    expect(placesNotOne(values)).toEqual([...values.keys()].filter((at) => values[at] !== 1));
  });
  fc.assert(property, seeded(500));
});

test("the finite costs leave out the protected vertices", () => {
  expect(finiteCosts(Float64Array.of(1, Infinity, 5, 1))).toEqual({ total: 7, count: 3 });
  expect(finiteCosts(Float64Array.of(Infinity))).toEqual({ total: 0, count: 0 });
});
