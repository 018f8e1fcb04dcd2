import { expect, test } from "vitest";
import { RejectedMessage, toBytes } from "../../proto/index.js";
import { Inbox } from "../../runtime/inbox.js";

const batch = (...words: number[]) => toBytes(Uint32Array.from(words));

test("batches are joined in order, and a shorter list reuses the room without showing what was there", () => {
  const inbox = new Inbox();
  const first = inbox.join([batch(2, 5, 7), batch(1, 9)]);
  expect([...first]).toEqual([2, 5, 7, 1, 9]);
  const second = inbox.join([batch(1, 3)]);
  expect([...second]).toEqual([1, 3]);
  expect(second.buffer).toBe(first.buffer);
  expect(inbox.join([])).toHaveLength(0);
});

test("a batch that is cut short is refused", () => {
  expect(() => new Inbox().join([batch(1, 3).subarray(1)])).toThrow(RejectedMessage);
});
