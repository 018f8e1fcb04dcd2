import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RejectedMessage } from "../../../proto/index.js";
import { partHeaders, Reassembler } from "../../../runtime/nats/parts.js";
import { range, seeded } from "../../support/graphs.js";

function split(bytes: Uint8Array, size: number) {
  const name = randomUUID();
  return range(Math.ceil(bytes.length / size)).map((i) => ({
    data: bytes.subarray(i * size, (i + 1) * size),
    headers: partHeaders(name, i * size, bytes.length),
  }));
}

test("the parts of several senders' messages are joined, however they interleave", () => {
  const messages = fc.array(fc.uint8Array({ minLength: 1, maxLength: 400, size: "max" }), {
    minLength: 1,
    maxLength: 4,
  });
  const holds = fc.property(
    messages,
    fc.integer({ min: 1, max: 250 }),
    fc.infiniteStream(fc.nat()),
    (sent, most, turns) => {
      let queues = sent.map((bytes) => split(bytes, most));
      const joiner = new Reassembler();
      const received: string[] = [];
      for (; queues.length > 0; queues = queues.filter((queue) => queue.length > 0)) {
        const whole = joiner.add(queues[turns.next().value % queues.length].shift());
        if (whole) received.push(whole.join());
      }
      expect(received.sort()).toEqual(sent.map((bytes) => bytes.join()).sort());
      expect(joiner.heldBytes).toBe(0);
    },
  );
  fc.assert(holds, seeded(100));
});

test("a message that lacks a part is refused", () => {
  const [first, , third] = split(new Uint8Array(300), 100);
  const joiner = new Reassembler();
  joiner.add(first);
  expect(() => joiner.add(third)).toThrow(RejectedMessage);
  expect(joiner.heldBytes).toBe(0);
});

test("messages that never end do not fill the memory", () => {
  const joiner = new Reassembler(1000);
  for (let i = 0; i < 100; i++) joiner.add(split(new Uint8Array(300), 100)[0]);
  expect(joiner.heldBytes).toBe(1000);
});
