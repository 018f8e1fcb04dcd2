import { type CliqueList, listCliques } from "../graph/cliques.js";
import type { NamedProblem } from "./claims.js";
import { CliqueTable } from "./clique-table.js";
import { keeping, removal } from "./decisions.js";
import { insist, list, ordered, whole, wholes } from "./fields.js";
import { type Fields, MOST_TABLE_WORDS } from "./format.js";
import { adoptHalves, type Half } from "./halves.js";
import { PieceChecker } from "./piece-checker.js";
import { BRANCH, type Cut, FIX, Frontier, LEAF, OPEN, type ProofStep, type Refuted, SUM, step } from "./proof.js";

/** Checks the lines of a certificate's proofs, one at a time. It holds the table and the frontier, and no leaf. */
export class ProofReader {
  /** The questions whose proofs are complete. */
  readonly proven: Refuted[] = [];
  leaves = 0;
  /** Of the variables. */
  private readonly rank: Uint32Array;
  private readonly vertexRank: Uint32Array;
  private readonly costs: Float64Array;
  private readonly pieces: PieceChecker;
  private readonly table = new CliqueTable();
  private tree: { question: Refuted; frontier: Frontier } | undefined;

  constructor({ naming, problem }: NamedProblem) {
    this.rank = naming.numbers.rank;
    this.vertexRank = naming.ordering.rank;
    this.costs = problem.costs;
    this.pieces = new PieceChecker(problem);
  }

  take(line: Fields): void {
    if (line.type === "piece") this.checkPiece(line);
    else if (line.type === "cliques") for (const clique of list(line.cliques, "the cliques")) this.addClique(clique);
    else if (line.type === "forget") this.table.clear();
    else {
      insist(line.type === "proof", "the line is of no known type, or out of its place");
      this.requireCovered();
      const question = { level: whole(line.level, "the level"), budget: whole(line.budget, "the budget") };
      const kept = "kept" in line ? ordered(line.kept, this.rank) : undefined;
      insist(kept === undefined || this.costs[kept] < Infinity, "the proof keeps what is protected already");
      const frontier = new Frontier(new Map([[0, kept === undefined ? [] : [keeping(kept)]]]));
      this.tree = { question: { ...question, kept }, frontier };
    }
  }

  requireCovered(): void {
    const [owed] = this.tree?.frontier.open.keys() ?? [];
    insist(owed === undefined, `subtree ${owed} is missing, so the leaves do not cover the tree`);
  }

  private addClique(given: unknown): void {
    const members = list(given, "a clique's vertices");
    const entry = new Uint32Array(members.length + 1);
    for (let i = 0; i < members.length; i++) entry[i + 1] = ordered(members[i], this.vertexRank);
    entry.sort()[0] = members.length;
    const { table } = this;
    if (this.pieces.cliques.firstFault(entry) >= 0)
      insist(false, `clique ${table.starts.length} is not a clique of the graph`);
    insist(table.length + entry.length <= MOST_TABLE_WORDS, "the table of cliques is too large");
    table.add(entry, 0);
  }

  private checkPiece(line: Fields): void {
    const { tree, table } = this;
    const subtree = whole(line.subtree, "the subtree");
    const path = tree?.frontier.open.get(subtree);
    insist(tree !== undefined && path !== undefined, `subtree ${subtree} is not open: a piece is missing or repeated`);
    const { cuts, steps } = this.treeOf(line.cuts ?? [], line.nodes, true);
    this.leaves += steps.filter(({ kind }) => kind === LEAF).length;
    insist(
      tree.question.kept === undefined || steps[0]?.kind !== SUM,
      "a proof that keeps something starts with a sum",
    );
    const opened = this.pieces.check({ subtree, cliques: table.words, cuts, steps }, path, tree.question, table.starts);
    tree.frontier.advance(subtree, opened);
    if (tree.frontier.open.size === 0) this.proven.push(tree.question);
  }

  private treeOf(givenCuts: unknown, nodes: unknown, mayHaveRanks: boolean): { cuts: Cut[]; steps: ProofStep[] } {
    const cuts = list(givenCuts, "the cuts").map((cut) => this.cutOf(list(cut, "a cut's parts"), mayHaveRanks));
    const { length } = cuts;
    const steps = list(nodes, "the nodes").map((given) => {
      const parts = list(given, "a node's parts");
      const node = this.stepOf(parts);
      for (const place of node.cuts) insist(place < length, `there is no cut ${place}`);
      if (parts[0] === "halves") node.cuts = adoptHalves(this.halvesOf(parts[4]), node.rows, cuts);
      return node;
    });
    return { cuts, steps };
  }

  private cutOf([kind, ...parts]: unknown[], mayBeRank: boolean): Cut {
    if (kind === "rounding") {
      const [divisor, rows, cuts, struck] = parts;
      return {
        divisor: whole(divisor, "a cut's divisor"),
        rows: wholes(rows, "a cut's parents"),
        cuts: wholes(cuts, "a cut's parents"),
        struck: this.variablesOf(struck, "the struck vertices"),
      };
    }
    insist(kind === "rank" && mayBeRank, "a cut is of no known kind, or a rank cut within another");
    const [variables, weights, demand, cliques, cuts, nodes] = parts;
    return {
      variables: this.variablesOf(variables, "a rank cut's vertices"),
      weights: wholes(weights, "a rank cut's weights"),
      demand: whole(demand, "a rank cut's demand"),
      proof: { subtree: 0, cliques: this.cliquesOf(cliques), ...this.treeOf(cuts, nodes, false) },
    };
  }

  private cliquesOf(given: unknown): CliqueList {
    const members = (clique: unknown): Uint32Array =>
      Uint32Array.from(list(clique, "a clique's vertices"), (v) => ordered(v, this.vertexRank)).sort();
    return listCliques(list(given, "the cliques").map(members));
  }

  private variablesOf(given: unknown, name: string): number[] {
    return list(given, name).map((v) => ordered(v, this.rank));
  }

  private stepOf([kind, first, rows, multipliers, ...rest]: unknown[]): ProofStep {
    if (kind === "open") return step(OPEN);
    if (kind === "branch") return step(BRANCH, { variable: ordered(first, this.rank) });
    if (kind === "sum") return step(SUM, { shares: wholes(first, "the shares") });
    insist(kind === "leaf" || kind === "halves" || kind === "fix", "a node is of no known kind");
    const bound = {
      denominator: whole(first, "the denominator"),
      rows: wholes(rows, "the cliques' places"),
      multipliers: wholes(multipliers, "the multipliers"),
    };
    if (kind === "halves") return step(LEAF, bound);
    const cuts = wholes(rest[kind === "leaf" ? 0 : 2] ?? [], "the cuts' places");
    if (kind === "leaf") return step(LEAF, { ...bound, cuts });
    const [removed, kept] = [rest[0], rest[1]].map((each) => this.variablesOf(each, "the fixed vertices"));
    return step(FIX, { ...bound, cuts, decisions: [...removed.map(removal), ...kept.map(keeping)] });
  }

  private halvesOf(given: unknown): Half[] {
    return list(given, "the halves").map((half) => {
      const [parents, struck] = list(half, "a half's parts");
      return { parents: wholes(parents, "a cut's parents"), struck: this.variablesOf(struck, "the struck vertices") };
    });
  }
}
