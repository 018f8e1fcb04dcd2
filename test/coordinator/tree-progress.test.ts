import { expect, test } from "vitest";
import { TreeProgress } from "../../coordinator/tree-progress.js";
import { BRANCH, FIX, LEAF, OPEN, step } from "../../core/certificate/proof.js";
import { shapeOf } from "../../core/tree/shape.js";

test("a piece tells the way to each open node, and how its finished branchings lean", () => {
  const kinds = [BRANCH, BRANCH, FIX, BRANCH, LEAF, LEAF, LEAF, FIX, BRANCH, OPEN, OPEN] as const;
  expect(shapeOf(kinds.map((kind) => step(kind)))).toEqual({
    opened: [
      { removals: 1, keeps: 1 },
      { removals: 0, keeps: 2 },
    ],
    lean: { removal: 1 * 2 + 2 * 3, whole: 2 * 2 + 3 * 3 },
  });
});

test.for([
  [1, 1],
  [1, 3],
  [4, 1],
])(
  "where the children close a gap by %i and %i, the estimate follows the share of nodes that is done",
  ([removal, keep]) => {
    const sizeOf = (gap: number): number => (gap <= 0 ? 1 : 1 + sizeOf(gap - removal) + sizeOf(gap - keep));
    const first = 16 * Math.sqrt(removal * keep);
    const [progress, total] = [new TreeProgress(), sizeOf(first)];
    const open = [{ id: 0, gap: first }];
    for (let nextId = 1, done = 0; open.length > 0; ) {
      const { id, gap } = open.pop();
      const [steps, left] = [[], []];
      const search = (rest: number) => {
        const kind = steps.length >= 500 ? OPEN : rest <= 0 ? LEAF : BRANCH;
        steps.push(step(kind));
        if (kind === OPEN) left.push({ id: nextId + left.length, gap: rest });
        if (kind === BRANCH) for (const gain of [removal, keep]) search(rest - gain);
      };
      search(gap);
      const { opened, lean } = shapeOf(steps);
      progress.advance(id, nextId, opened, lean);
      nextId += left.length;
      done += steps.length - left.length;
      open.push(...left.reverse());
      expect(Math.abs(progress.done - done / total)).toBeLessThan(0.05);
    }
    expect(progress.done).toBe(1);
  },
);
