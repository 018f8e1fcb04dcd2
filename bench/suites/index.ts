import { curves } from "../paper/curves.js";
import { profile } from "../paper/profile.js";
import { setA, setAPaper } from "../paper/set-a.js";
import { setB, setBPaper } from "../paper/set-b.js";
import { setC } from "../paper/set-c.js";
import type { Suite } from "../suite.js";
import { block } from "./block.js";
import { certificates } from "./certificates.js";
import { clique } from "./clique.js";
import { day } from "./day.js";
import { denseEdges, edges } from "./edges.js";
import { example } from "./example.js";
import { explain } from "./explain.js";
import { huge } from "./huge.js";
import { large } from "./large.js";
import { largeCosts } from "./large-costs.js";
import { memory } from "./memory.js";
import { nats } from "./nats.js";
import { networks } from "./networks.js";
import { kronecker, open } from "./open.js";
import { reading } from "./reading.js";
import { release } from "./release.js";
import { report } from "./report.js";
import { simulated } from "./simulated.js";
import { speedup } from "./speedup.js";
import { traffic } from "./traffic.js";
import { budgets, shuffled } from "./variations.js";
import { weights } from "./weights.js";

/** In the order of the page. */
export const SUITES: readonly Suite[] = [
  ...[example, networks, budgets, block, open, kronecker, largeCosts, explain, large, huge, release],
  ...[edges, denseEdges, weights],
  ...[setA, setB, setC, curves, setAPaper, setBPaper, profile],
  ...[shuffled, certificates, clique, reading, report],
  ...[speedup, simulated, nats, traffic, memory, day],
];
