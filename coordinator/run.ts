import { PieceChecker } from "../core/certificate/piece-checker.js";
import { covers, type ProofPiece, type Question } from "../core/certificate/proof.js";
import { type CliqueList, eachClique } from "../core/graph/cliques.js";
import type { Shard } from "../core/graph/shard.js";
import type { Parameters } from "../core/parameters.js";
import { hasManyLevels, type Problem } from "../core/problem.js";
import type { Log } from "../runtime/bus.js";
import { Bounds, type Finder, type Incumbent } from "./bounds.js";
import { CutPool } from "./cut-pool.js";
import { type CostBound, type Goal, isSolved } from "./goal.js";
import { KeptProofs } from "./kept-proofs.js";
import { newTree, type OpenTree } from "./open-tree.js";
import { Pool } from "./pool.js";
import { Zones } from "./zones/zones.js";

/** A clique search that is under way. Outside the shards that it still owes, no clique is larger than the level. */
export interface OpenSearch {
  readonly level: number;
  readonly owed: readonly Shard[];
}

/** A candidate that is being confirmed. */
export interface OpenTrial {
  readonly candidate: Incumbent;
  readonly search: OpenSearch;
}

/** All that a run has learnt, whichever goal it was working for. A checkpoint holds this. */
export class Run {
  readonly bounds: Bounds;
  readonly pool: Pool;
  readonly cutPool: CutPool;
  readonly pieces: PieceChecker;
  /** A checkpoint holds only what has been concluded from these. */
  readonly zones: Zones;
  goals: readonly Goal[] = [];
  trees: OpenTree[] = [];
  lastTree = 0;
  treeNodes = 0;
  /** The largest clique seen, and whether every shard has shown that there is no larger one. */
  largest: { clique: Uint32Array; proven: boolean; search?: OpenSearch } = {
    clique: new Uint32Array(0),
    proven: false,
  };
  readonly trials = new Set<OpenTrial>();
  readonly proofs = new KeptProofs();
  /** The tree that has grown last. */
  growing: OpenTree | undefined;
  onLargerClique: () => void = () => {};

  constructor(
    readonly problem: Problem,
    readonly parameters: Parameters,
    readonly log: Log,
  ) {
    const { graph } = problem;
    const { least, perEdge, mostForEdges, perVertex, most } = parameters.poolWords;
    const poolWords = least + Math.min(mostForEdges, perEdge * graph.edges) + perVertex * graph.vertices;
    this.bounds = new Bounds(problem.ceiling);
    this.pieces = new PieceChecker(problem);
    this.zones = new Zones(problem, this.pieces, parameters.zones);
    this.cutPool = new CutPool(parameters.cutPool);
    this.pool = new Pool(this.pieces.cliques, Math.min(most, poolWords));
  }

  /** The cliques must have been checked. */
  offerLargest(cliques: CliqueList): void {
    const { problem, largest } = this;
    let best = largest.clique;
    for (const clique of eachClique(cliques)) if (problem.levelOf(clique) > problem.levelOf(best)) best = clique;
    if (best === largest.clique) return;
    largest.clique = best.slice();
    this.onLargerClique();
  }

  /**
   * Checks a leaf at the root, and gives every goal what it proves. Throws a `ProofError` for a malformed one.
   * Where levels are many, it may prove nothing at the lowest open one, so the level that it was `madeFor` is tried first.
   */
  checkAndApplyLeaf(leaf: ProofPiece, finder: Finder, madeFor?: number): void {
    const boundAt = this.pieces.rootBound(leaf);
    // Each level takes a pass over the leaf's rows, and the goals of a curve ask about the same ones.
    const costs = new Map<number, number>();
    const bound: CostBound = (level) => {
      const cost = costs.get(level) ?? boundAt(level).leastCost();
      costs.set(level, cost);
      return cost;
    };
    if (madeFor !== undefined && hasManyLevels(this.problem)) {
      const refuted = this.goals.filter((goal) => !goal.fixedLevel && bound(madeFor) > goal.budget);
      for (const goal of refuted) this.bounds.refute({ ...goal.question(madeFor), leaf }, finder);
    }
    for (const claim of this.goals.map((goal) => goal.strongestRefuted(bound))) {
      if (claim) this.bounds.refute({ ...claim, leaf }, finder);
    }
  }

  /** Whether it would lift a goal's lower bound to know that a level costs this much. */
  needs(level: number, cost: number): boolean {
    return this.goals.some((goal) => goal.strongestRefuted((asked) => (asked <= level ? cost : 0)));
  }

  /** Records a checked piece that is a whole tree, and shows that a level costs this much. It is made only if it is kept. */
  applyCheckedTree(piece: () => ProofPiece, level: number, cost: number, finder: Finder): void {
    if (!this.needs(level, cost)) return;
    const tree = ++this.lastTree;
    this.proofs.addWhole(tree, piece);
    this.bounds.refute({ level, budget: Math.min(cost - 1, this.problem.totalCost), tree }, finder);
  }

  /** Gives the goal the lower bound that the zones' own add up to. */
  applyZoneBounds(goal: Goal, finder: Finder): void {
    const { zones } = this;
    const level = goal.strongestRefuted((asked) => zones.leastCost(asked))?.level;
    if (level !== undefined) this.applyCheckedTree(() => zones.proofFor(level), level, zones.leastCost(level), finder);
  }

  /**
   * The tree that is under way for a question, or a new one. One for a harder question will do, and then takes this
   * one, unless it belongs to another budget that is still open.
   */
  treeFor(question: Question): OpenTree {
    const others = this.goals.filter((goal) => !goal.fixedLevel && !isSolved(goal) && goal.budget !== question.budget);
    const isTaken = (tree: OpenTree): boolean => others.some(({ budget }) => budget === tree.question.budget);
    const fits = (tree: OpenTree): boolean => !hasManyLevels(this.problem) || tree.question.level === question.level;
    const serving = this.trees.filter((tree) => covers(tree.question, question) && !isTaken(tree) && fits(tree));
    const [known] = serving.sort((a, b) => a.question.budget - b.question.budget);
    const tree = known ?? newTree(++this.lastTree, question);
    if (!known) this.trees.push(tree);
    tree.question = question;
    return tree;
  }

  noteGrowth(tree: OpenTree, nodes: number): void {
    this.growing = tree;
    this.treeNodes += nodes;
  }

  /** Forgets the trees that could lift no goal's lower bound any more. */
  dropSpentTrees(): void {
    const serves = ({ question }: OpenTree, goal: Goal): boolean =>
      covers(question, goal.weakest) &&
      (!hasManyLevels(this.problem) || goal.fixedLevel || question.level < goal.upper);
    this.trees = this.trees.filter((tree) => this.goals.some((goal) => !isSolved(goal) && serves(tree, goal)));
    if (this.growing && !this.trees.includes(this.growing)) this.growing = undefined;
    const needed = [...this.trees.map(({ id }) => id), ...this.bounds.proofs.map(({ tree }) => tree)];
    for (const id of this.proofs.cutOff.keys()) if (!needed.includes(id)) this.proofs.cutOff.delete(id);
  }
}
