import type { Handlers } from "../../runtime/assignment.js";
import { Checker } from "./check-pieces.js";
import { joinZones } from "./join-zones.js";
import { Master } from "./master.js";

export const MASTER_HANDLERS = {
  relaxByAscent: (request, task) => task.kept(Master).relaxByAscent(request, task),
  joinZones,
  checkPieces: (request, task) => task.kept(Checker).check(request),
  splitIntoRegions: (request, task) => task.kept(Master).split(request, task),
} satisfies Partial<Handlers>;
