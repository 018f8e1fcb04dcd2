import type { ZeroHalf } from "../rows/row.js";
import type { NamedProblem } from "./claims.js";
import { CliqueTable } from "./clique-table.js";
import { keeping, removal } from "./decisions.js";
import { insist, list, ordered, whole, wholes } from "./fields.js";
import { type Fields, MOST_TABLE_WORDS } from "./format.js";
import { PieceChecker } from "./piece-checker.js";
import { BRANCH, FIX, Frontier, LEAF, OPEN, type ProofStep, type Refuted, SUM, step } from "./proof.js";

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
    const steps = list(line.nodes, "the nodes").map((node) => this.stepOf(list(node, "a node's parts")));
    insist(
      tree.question.kept === undefined || steps[0]?.kind !== SUM,
      "a proof that keeps something starts with a sum",
    );
    const opened = this.pieces.check({ subtree, cliques: table.words, steps }, path, tree.question, table.starts);
    tree.frontier.advance(subtree, opened);
    if (tree.frontier.open.size === 0) this.proven.push(tree.question);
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
    if (kind !== "fix") {
      this.leaves++;
      const zeroHalves = kind === "halves" ? list(rest[0], "the halves").map((cut) => this.zeroHalfOf(cut)) : [];
      return step(LEAF, { ...bound, zeroHalves });
    }
    const [removed, kept] = rest;
    const fixed = (vertices: unknown, decide: typeof removal): number[] =>
      list(vertices, "the fixed vertices").map((v) => decide(ordered(v, this.rank)));
    return step(FIX, { ...bound, decisions: [...fixed(removed, removal), ...fixed(kept, keeping)] });
  }

  private zeroHalfOf(given: unknown): ZeroHalf {
    const [parents, struck] = list(given, "a zero-half cut's parts");
    return {
      parents: wholes(parents, "a zero-half cut's parents"),
      struck: list(struck, "the struck vertices").map((v) => ordered(v, this.rank)),
    };
  }
}
