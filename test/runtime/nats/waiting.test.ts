import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { within } from "../../../runtime/nats/waiting.js";

test("work that never ends is given up", async () => {
  await expect(within(60, new Promise(() => {}))).rejects.toThrow("no answer in 0.06 s");
});

test("a stall of the waiting process itself does not use up the wait", async () => {
  const work = sleep(1).then(async () => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
    await sleep(5);
    return "answered";
  });
  expect(await within(600, work)).toBe("answered");
});
