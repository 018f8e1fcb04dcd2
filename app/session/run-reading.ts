import type { Role } from "../../runtime/bus.js";
import type { RoleReading, RunReading } from "../../runtime/metrics/readings.js";
import type { Cluster } from "../cluster.js";
import type { Session } from "./session.js";

const ROLES: readonly Role[] = ["master", "separator", "heuristic", "branch"];

/** A run as its monitor sees it. */
export function readRun({ coordinator, gauge }: Session, cluster: Cluster | undefined): RunReading {
  const { run, workers, traffic } = coordinator;
  const readRole = (role: Role): RoleReading => {
    const own = workers.filter((worker) => worker.role === role);
    return {
      role,
      workers: coordinator.capacity(role).workers,
      outstanding: coordinator.outstanding(role),
      tasks: own.reduce((sum, { tasks }) => sum + tasks, 0),
      seconds: own.reduce((sum, { seconds }) => sum + seconds, 0),
    };
  };
  return {
    goals: run.goals.map((goal) => {
      const { level, budget } = goal.weakest;
      const name = goal.fixedLevel ? `target ${level}` : `budget ${budget}`;
      return { goal: name, lower: goal.lower, upper: goal.incumbent && goal.upper };
    }),
    roles: ROLES.map(readRole),
    cuts: run.pool.cuts,
    treeNodes: run.treeNodes,
    openSubtrees: run.trees.reduce((sum, { frontier }) => sum + frontier.open.size, 0),
    tree: gauge.latest,
    proofBytes: run.proofs.bytes,
    ...traffic,
    connected: cluster?.isOnline(),
    lacksSeparator: coordinator.waiting,
  };
}
