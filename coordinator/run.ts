import { covers, Frontier, PieceChecker, type ProofPiece, type Question } from "../core/certificate/proof.js";
import { CliqueChecker } from "../core/graph/cliques.js";
import type { OrderedGraph } from "../core/graph/ordering.js";
import type { Shard } from "../core/graph/shard.js";
import { type Parameters, type Profile, profileOf } from "../core/parameters.js";
import type { Log } from "../runtime/bus.js";
import { Bounds, type Finder, type Incumbent } from "./bounds.js";
import { type CostBound, type Goal, isSolved } from "./goal.js";
import { Pool } from "./pool.js";

/** A tree that is not finished. Its level and its budget may fall, since that leaves every piece valid. */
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

  constructor(
    readonly graph: OrderedGraph,
    /** Infinite for a protected vertex. */
    readonly costs: Float64Array,
    readonly parameters: Parameters,
    readonly log: Log,
  ) {
    const { least, perEdge, mostForEdges, perVertex, most } = parameters.poolWords;
    const poolWords = least + Math.min(mostForEdges, perEdge * graph.edges) + perVertex * graph.vertices;
    this.bounds = new Bounds(graph.vertices === 0 ? 0 : graph.degeneracy + 1);
    this.cliques = new CliqueChecker(graph);
    this.pieces = new PieceChecker(this.cliques, costs);
    this.pool = new Pool(this.cliques, Math.min(most, poolWords));
    this.totalCost = costs.reduce((total, cost) => (cost < Infinity ? total + cost : total), 0);
  }

  profileAt(level: number): Profile {
    return profileOf(this.parameters, this.graph, level);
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

  /** The tree that is under way for a question or for a harder one, which then takes this question, or a new one. */
  treeFor(question: Question): OpenTree {
    const serving = this.trees.filter((tree) => covers(tree.question, question));
    const [known] = serving.sort((a, b) => a.question.budget - b.question.budget);
    const tree = known ?? { id: ++this.lastTree, question, frontier: new Frontier() };
    if (!known) this.trees.push(tree);
    tree.question = question;
    return tree;
  }

  /** Forgets the trees that could lift no goal's lower bound any more. */
  dropSpentTrees(): void {
    const open = this.goals.filter((goal) => !isSolved(goal)).map((goal) => goal.question(goal.lower));
    this.trees = this.trees.filter((tree) => open.some((question) => covers(tree.question, question)));
  }
}
