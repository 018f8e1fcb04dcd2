import type { Bus } from "../bus.js";
import type { Clock } from "../clock.js";
import { TaskThread } from "../threads/task-thread.js";
import { rolesOf } from "../threads/thread-bus.js";
import { SimulatedBus, type SimulatedWorker, steadyNetwork } from "./simulated-bus.js";
import { VirtualClock } from "./virtual-clock.js";

/** The course of a run depends on these, so they are the same on every machine. */
export const REPEATABLE_WORKERS = 2;
const NETWORK = steadyNetwork(1e-4, 1e9);

/** A simulated bus whose workers count their work, so that nothing in a run depends on how long anything takes. */
export function repeatableBus(cacheBytes?: number): { bus: Bus; clock: Clock } {
  const clock = new VirtualClock();
  const workers = Array.from({ length: REPEATABLE_WORKERS }, (_, index): SimulatedWorker => {
    // On a thread, a long task leaves this one free to hear a signal or the time limit.
    const thread = new TaskThread(`thread-${index + 1}`, { countsWork: true, cacheBytes });
    const roles = rolesOf(index, REPEATABLE_WORKERS);
    return { name: thread.name, roles, run: (task, link) => thread.run(task, link), close: () => thread.close() };
  });
  return { bus: new SimulatedBus(clock, NETWORK, workers), clock };
}
