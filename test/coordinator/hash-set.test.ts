import { expect, test } from "vitest";
import { HashSet } from "../../coordinator/hash-set.js";
import { randomSource, range } from "../support/graphs.js";

test("it agrees with a Set while it grows and shrinks, also where many hashes want one slot", () => {
  const random = randomSource(1);
  const [ours, theirs] = [new HashSet(), new Set<number>()];
  const disagreements = range(60_000).filter(() => {
    const hash = 1 + Math.floor(random() * 40) * 2 ** 32 + Math.floor(random() * 100) * 83;
    if (random() < 0.6) return ours.add(hash) !== theirs.size < theirs.add(hash).size;
    ours.delete(hash);
    theirs.delete(hash);
    return false;
  });
  expect(disagreements).toEqual([]);
});
