import { expect, test } from "vitest";
import { encode, PROTOCOL, Task } from "../../../proto/index.js";
import type { RunHost } from "../../../runtime/bus.js";
import { ThreadBus } from "../../../runtime/threads/thread-bus.js";

test("a task for one thread takes that one, and the next for it must wait although another is free", async () => {
  const bus = new ThreadBus(2);
  const room = () => ["thread-1", "thread-2", undefined].map((worker) => bus.hasRoom("separator", worker));
  try {
    await bus.open({ changed() {}, fail() {} } as unknown as RunHost);
    expect(["thread-1", "thread-2", "thread-3"].map((worker) => bus.reaches(worker))).toEqual([true, true, false]);
    expect(room()).toEqual([true, true, true]);
    bus.submit("separator", 1, encode(Task, new Task({ protocol: PROTOCOL })), "thread-2");
    expect(room()).toEqual([true, false, true]);
  } finally {
    await bus.close();
  }
});

test("the local search waits for its own thread when that thread's task has been cancelled", async () => {
  const bus = new ThreadBus(3);
  const room = () => (["heuristic", "separator"] as const).map((role) => bus.hasRoom(role));
  try {
    await bus.open({ changed() {}, fail() {} } as unknown as RunHost);
    bus.submit("heuristic", 1, encode(Task, new Task({ protocol: PROTOCOL })));
    expect(room()).toEqual([true, true]);
    bus.cancel(1);
    expect(room()).toEqual([false, true]);
    await expect.poll(room, { timeout: 60_000 }).toEqual([true, true]);
  } finally {
    await bus.close();
  }
});
