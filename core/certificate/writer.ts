import { createHash } from "node:crypto";
import { type CliqueList, eachClique } from "../graph/cliques.js";
import type { GraphSummary } from "../graph/graph.js";
import type { Problem } from "../problem.js";
import type { Item } from "../problems/terms.js";
import { CliqueTable } from "./clique-table.js";
import { removes, variableOf } from "./decisions.js";
import { CERTIFICATE_FORMAT, CERTIFICATE_VERSION, type Claim, PLAIN_VERSION } from "./format.js";
import { BRANCH, type Cut, isRank, LEAF, OPEN, type ProofPiece, type ProofStep, type Refuted, SUM } from "./proof.js";
import { renumberVertices } from "./renumber.js";

const VERTICES_PER_LINE = 1 << 14;
/** The table is emptied when it passes this many words, which bounds the memory of writer and checker alike. */
const TABLE_WORDS = 1 << 22;
const CLIQUES_PER_LINE = 1 << 16;
/** A `Map` takes only twice as many. */
const MOST_PLACES = 1 << 23;
const CHUNK_CHARACTERS = 1 << 18;

export interface Refutation extends Refuted {
  /** Its pieces are known to have no cuts. */
  readonly isPlain?: boolean;
  /** In the order in which a `Frontier` takes them. */
  pieces(): AsyncIterable<ProofPiece> | Iterable<ProofPiece>;
}

/** What a certificate is made from. Costs and pieces are in the solver's numbering, which the file never shows. */
export interface Evidence {
  readonly graph: GraphSummary;
  readonly filters?: readonly string[];
  /** The graph's own number for each of the solver's. */
  readonly original: Uint32Array;
  /** The same for the variables. */
  readonly variables: Uint32Array;
  readonly problem: Pick<Problem, "kind" | "weights" | "costs" | "forms">;
  readonly claims: readonly Claim<Item>[];
  readonly proofs: readonly Refutation[];
}

function hashAt(cliques: CliqueList, at: number): number {
  let hash = 0;
  for (let i = at + cliques[at]; i >= at; i--) hash = Math.imul(hash ^ (hash >>> 15) ^ cliques[i], 0x9e3779b1);
  return hash >>> 2;
}

/** How the file names a row of the piece's cliques. */
type PlaceOf = (row: number) => number;

/** Turns pieces into lines. Neighbouring pieces use much the same cliques, so each is written once. */
class PieceLines {
  private readonly table = new CliqueTable();
  /** A place by hash. A clique whose hash is taken is merely written again. */
  private readonly places = new Map<number, number>();

  constructor(
    private readonly evidence: Evidence,
    private readonly tableWords: number,
  ) {}

  *of({ subtree, cliques, cuts = [], steps }: ProofPiece): Generator<object> {
    const { table } = this;
    const { original } = this.evidence;
    if (table.length > this.tableWords) {
      table.clear();
      this.places.clear();
      yield { type: "forget" };
    }
    const places: number[] = [];
    let fresh: number[][] = [];
    for (let at = 0; at < cliques.length; at += cliques[at] + 1) {
      const hash = hashAt(cliques, at);
      let place = this.places.get(hash);
      if (place === undefined || !table.holdsAt(place, cliques, at)) {
        place = table.add(cliques, at);
        if (this.places.size < MOST_PLACES) this.places.set(hash, place);
        const members: number[] = [];
        for (let i = 1; i <= cliques[at]; i++) members.push(original[cliques[at + i]]);
        fresh.push(members);
      }
      places.push(place);
      if (fresh.length < CLIQUES_PER_LINE) continue;
      yield { type: "cliques", cliques: fresh };
      fresh = [];
    }
    if (fresh.length > 0) yield { type: "cliques", cliques: fresh };
    const { forms } = this.evidence.problem;
    const placeOf: PlaceOf = (row) => places[Math.floor(row / forms)] * forms + (row % forms);
    const listed = cuts.length > 0 ? cuts.map((cut) => this.cut(cut, placeOf)) : undefined;
    yield { type: "piece", subtree, cuts: listed, nodes: steps.map((step) => this.node(step, placeOf)) };
  }

  private cut(cut: Cut, placeOf: PlaceOf): unknown[] {
    const { original, variables } = this.evidence;
    if (!isRank(cut))
      return ["rounding", cut.divisor, cut.rows.map(placeOf), cut.cuts, renumberVertices(cut.struck, variables)];
    const { cliques, cuts = [], steps } = cut.proof;
    const same: PlaceOf = (row) => row;
    return [
      ...["rank", renumberVertices(cut.variables, variables), cut.weights, cut.demand],
      Array.from(eachClique(cliques), (clique) => renumberVertices([...clique], original)),
      cuts.map((inner) => this.cut(inner, same)),
      steps.map((step) => this.node(step, same)),
    ];
  }

  private node(node: ProofStep, placeOf: PlaceOf): unknown[] {
    const { kind, variable, rows, multipliers, denominator, decisions } = node;
    const { variables } = this.evidence;
    if (kind === SUM) return ["sum", node.shares];
    if (kind === OPEN) return ["open"];
    if (kind === BRANCH) return ["branch", variables[variable]];
    const bound = [denominator, rows.map(placeOf), multipliers];
    const cuts = node.cuts.length > 0 ? [node.cuts] : [];
    if (kind === LEAF) return ["leaf", ...bound, ...cuts];
    const fixed = (removed: boolean): number[] =>
      decisions.filter((each) => removes(each) === removed).map((each) => variables[variableOf(each)]);
    return ["fix", ...bound, fixed(true), fixed(false), ...cuts];
  }
}

function* priceLines({ problem: { kind, costs, weights }, variables }: Evidence): Generator<object> {
  const key = kind === "edges" ? "edges" : "vertices";
  for (let first = 0; first < costs.length; first += VERTICES_PER_LINE) {
    const [priced, kept, weighed]: number[][] = [[], [], []];
    for (let v = first; v < Math.min(first + VERTICES_PER_LINE, costs.length); v++) {
      if (costs[v] !== 1) (costs[v] === Infinity ? kept : priced).push(v);
      if (weights && weights[v] !== 1) weighed.push(v);
    }
    const line = (type: string, some: number[]): object => ({ type, [key]: some.map((v) => variables[v]) });
    if (priced.length > 0) yield { ...line("costs", priced), costs: priced.map((v) => costs[v]) };
    if (kept.length > 0) yield line("protected", kept);
    if (weighed.length > 0) yield { ...line("weights", weighed), weights: weighed.map((v) => weights?.[v]) };
  }
}

async function* lines(evidence: Evidence, tableWords: number): AsyncGenerator<object> {
  const { graph, filters, variables } = evidence;
  const problem = evidence.problem.kind === "vertices" ? undefined : evidence.problem.kind;
  const isPlain = !problem && evidence.proofs.every((proof) => proof.isPlain && proof.kept === undefined);
  const version = isPlain ? PLAIN_VERSION : CERTIFICATE_VERSION;
  yield { format: CERTIFICATE_FORMAT, version, graph, problem, filters: filters?.length ? filters : undefined };
  yield* priceLines(evidence);
  for (const claim of evidence.claims) yield { type: "claim", ...claim };
  const pieceLines = new PieceLines(evidence, tableWords);
  for (const proof of evidence.proofs) {
    yield {
      type: "proof",
      level: proof.level,
      budget: proof.budget,
      kept: proof.kept === undefined ? undefined : variables[proof.kept],
    };
    let owed = 1;
    for await (const piece of proof.pieces()) {
      yield* pieceLines.of(piece);
      owed += piece.steps.filter(({ kind }) => kind === OPEN).length - 1;
      // What follows in the store belongs to other trees, and may be far larger.
      if (owed === 0) break;
    }
    if (owed > 0) throw new Error("Some pieces of a finished proof were not kept.");
  }
}

/** The bytes of a certificate, a stretch at a time. */
export async function* certificateBytes(evidence: Evidence, tableWords = TABLE_WORDS): AsyncGenerator<Uint8Array> {
  const hash = createHash("sha256");
  let text = "";
  const take = (): Buffer => {
    const bytes = Buffer.from(text);
    hash.update(bytes);
    text = "";
    return bytes;
  };
  for await (const line of lines(evidence, tableWords)) {
    text += `${JSON.stringify(line)}\n`;
    if (text.length >= CHUNK_CHARACTERS) yield take();
  }
  yield Buffer.concat([take(), Buffer.from(`${JSON.stringify({ type: "end", sha256: hash.digest("hex") })}\n`)]);
}
