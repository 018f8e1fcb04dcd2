import type { Report, Task } from "./generated/messages.js";

/** The roles that a process can serve for any run. */
export type NodeRole = "separator" | "heuristic" | "branch";
/** The master's tasks never leave the coordinator's process, and all go to the thread that holds its model. */
export type WorkerRole = NodeRole | "master";
/** Checkers are threads of the coordinator's process too, which is why their word is taken. */
export type Role = WorkerRole | "checker";

export function isNodeRole(role: Role): role is NodeRole {
  return role !== "master" && role !== "checker";
}

export type Operation = NonNullable<Task["operation"]>;

/** Who does each operation, and which field of the last report answers it. */
export const OPERATIONS = {
  findLargest: { role: "separator", answer: "searched" },
  separatePolicy: { role: "separator", answer: "searched" },
  separatePoint: { role: "separator", answer: "searched" },
  tightenRoot: { role: "separator", answer: "tightened" },
  pack: { role: "separator", answer: "packed" },
  packZone: { role: "separator", answer: "packed" },
  solveZone: { role: "separator", answer: "zoneSolved" },
  repairZone: { role: "separator", answer: "zoneRepaired" },
  trim: { role: "separator", answer: "trimmed" },
  lowerLevel: { role: "heuristic", answer: "improved" },
  lowerCost: { role: "heuristic", answer: "improved" },
  relaxByAscent: { role: "master", answer: "relaxed" },
  joinZones: { role: "master", answer: "zonesJoined" },
  splitIntoRegions: { role: "master", answer: "split" },
  explore: { role: "branch", answer: "explored" },
  checkPieces: { role: "checker", answer: "piecesChecked" },
  boundRegion: { role: "branch", answer: "regionBound" },
  packMaximum: { role: "separator", answer: "packed" },
  tryGreedy: { role: "separator", answer: "greedyPolicies" },
  separateByIlp: { role: "separator", answer: "searched" },
  relaxTheta: { role: "master", answer: "relaxed" },
  exploreTheta: { role: "branch", answer: "explored" },
} as const satisfies Record<Operation, { role: Role; answer: NonNullable<Report["outcome"]> }>;

export type Request<O extends Operation> = NonNullable<Task[O]>;
export type Answer<O extends Operation> = NonNullable<Report[(typeof OPERATIONS)[O]["answer"]]>;

/** An operation with its request. */
export type Work<O extends Operation = Operation> = {
  [Each in O]: { readonly operation: Each; readonly request: Request<Each> };
}[O];

/** The level whose core a worker needs before it begins. Packing finds out as it goes how far down it must look. */
export function lowestLevelOf(operation: Operation, request: object): number {
  if (operation === "pack") return Infinity;
  const { level, floor, question } = request as { level?: number; floor?: number; question?: { level: number } | null };
  const named = [level, floor, question?.level].filter((each) => each !== undefined);
  return named.length > 0 ? Math.min(...named) : 0;
}
