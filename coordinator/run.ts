import { Frontier, PieceChecker, type ProofPiece, type Question } from "../core/certificate/proof.js";
import { CliqueChecker } from "../core/graph/cliques.js";
import type { OrderedGraph } from "../core/graph/ordering.js";
import type { Shard } from "../core/graph/shard.js";
import type { Capacity, Log, Role } from "../runtime/bus.js";
import { Bounds, type Finder, type Incumbent } from "./bounds.js";
import type { CostBound, Goal } from "./goal.js";
import { Pool } from "./pool.js";

/** Every checkpoint holds the whole pool, so a small graph gets no more than its nodes would keep. */
const POOL_WORDS = { least: 1 << 20, perEdge: 4, mostForEdges: 3 << 20, perVertex: 4, most: 1 << 25 };
const SLICE = { least: 0.02, shareOfElapsed: 0.1, most: 1 };

/** A tree that is not finished. Its budget may fall, since that leaves every piece valid. */
export interface OpenTree {
  readonly id: number;
  question: Question;
  readonly frontier: Frontier;
}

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

export interface Surroundings {
  readonly log: Log;
  capacity(role: Role): Capacity;
}

/** All that a run has learnt, whichever goal it was working for. A checkpoint holds this. */
export class Run {
  readonly bounds: Bounds;
  readonly pool: Pool;
  readonly cliques: CliqueChecker;
  readonly pieces: PieceChecker;
  /** The cost of all the vertices that may go. */
  readonly totalCost: number;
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
  /** Takes each checked piece of a tree, in the order in which the frontier advanced. */
  onPiece: (tree: number, piece: ProofPiece) => void = () => {};
  onLargerClique: () => void = () => {};
  private readonly started = performance.now();

  constructor(
    readonly graph: OrderedGraph,
    /** Infinite for a protected vertex. */
    readonly costs: Float64Array,
    readonly surroundings: Surroundings,
  ) {
    const { least, perEdge, mostForEdges, perVertex, most } = POOL_WORDS;
    const poolWords = least + Math.min(mostForEdges, perEdge * graph.edges) + perVertex * graph.vertices;
    this.bounds = new Bounds(graph.vertices === 0 ? 0 : graph.degeneracy + 1);
    this.cliques = new CliqueChecker(graph);
    this.pieces = new PieceChecker(this.cliques, costs);
    this.pool = new Pool(this.cliques, Math.min(most, poolWords));
    this.totalCost = costs.reduce((total, cost) => (cost < Infinity ? total + cost : total), 0);
  }

  /** How long a task should work: briefly while the bounds move fast, and longer as the run goes on. */
  get slice(): number {
    const elapsed = (performance.now() - this.started) / 1000;
    return Math.min(SLICE.most, Math.max(SLICE.least, SLICE.shareOfElapsed * elapsed));
  }

  costOf(policy: readonly number[]): number {
    return policy.reduce((total, v) => total + this.costs[v], 0);
  }

  /** Checks a leaf at the root, and gives every goal what it proves. Throws a `ProofError` for a malformed one. */
  applyLeaf(leaf: ProofPiece, finder: Finder): void {
    const exact = this.pieces.rootBound(leaf);
    const bound: CostBound = (level, budget) =>
      budget === undefined ? exact.leastCost(level) : exact.costAgainst(level, budget);
    for (const claim of this.goals.map((goal) => goal.claim(bound))) {
      if (claim) this.bounds.refute({ ...claim, leaf }, finder);
    }
  }

  /** Whether it would lift a goal's lower bound to know that a level costs this much. */
  needs(level: number, cost: number): boolean {
    return this.goals.some((goal) => goal.claim((asked) => (asked <= level ? cost : 0)));
  }

  /** Records a checked piece that is a whole tree, and shows that a level costs this much. */
  applyPiece(piece: ProofPiece, level: number, cost: number, finder: Finder): void {
    if (!this.needs(level, cost)) return;
    const tree = ++this.lastTree;
    this.onPiece(tree, piece);
    this.bounds.refute({ level, budget: Math.min(cost - 1, this.totalCost), tree }, finder);
  }

  /** The tree that is under way for a question, or a new one. */
  treeFor({ level, budget }: Question): OpenTree {
    const isOpen = ({ question }: OpenTree): boolean =>
      this.goals.some((goal) => goal.lower < goal.upper && goal.question(goal.lower).level === question.level);
    this.trees = this.trees.filter(isOpen);
    const [known] = this.trees
      .filter(({ question }) => question.level === level && question.budget >= budget)
      .sort((a, b) => a.question.budget - b.question.budget);
    const tree = known ?? { id: ++this.lastTree, question: { level, budget }, frontier: new Frontier() };
    if (!known) this.trees.push(tree);
    tree.question = { level, budget };
    return tree;
  }

  /** The same for a tree whose level falls with the upper bound. A leaf that holds at a level holds at every lower one. */
  fallingTreeFor({ level, budget }: Question): OpenTree {
    const known = this.trees.find(({ question }) => question.budget === budget && question.level >= level);
    const tree = known ?? { id: ++this.lastTree, question: { level, budget }, frontier: new Frontier() };
    if (!known) this.trees.push(tree);
    tree.question = { level, budget };
    return tree;
  }
}
