import { rowAmong } from "../certificate/clique-rows.js";
import type { ProofPiece } from "../certificate/proof.js";
import { type CliqueList, cliqueStarts, listCliques } from "../graph/cliques.js";
import { RowPool, type RowTable } from "../kernel/row-pool.js";
import type { Parameters } from "../parameters.js";
import type { Problem } from "../problem.js";
import type { Workspace } from "../workspace.js";
import { keyOf, rowsOfCuts } from "./cuts.js";
import { type Derivation, type Row, type Rows, tableOf } from "./row.js";

/** Forgetting the others' cuts only means that some are held twice. */
const MOST_ADOPTED = 2 ** 16;

/** Rows that are known by number. */
export interface RowSource {
  /** The rows that a clique gives. */
  readonly formsEach: number;
  /** Gives each row as it is at the level. The rows last until the next call into the kernel. */
  rowsAt(level: number): (row: number) => Row;
}

/** A worker's rows, at the level that it works on, with how each was derived. */
export class LevelPool extends RowPool implements RowSource {
  level = 0;
  private readonly problem: Problem;
  /** Of the rows that are no clique's. */
  private derivations = new Map<number, Derivation>();
  /** Of the cliques' rows, where that is not 0. */
  private forms = new Map<number, number>();
  /** Of the cliques that cuts were made from, and of the cuts that others have found, so that each is held once. */
  private parents = new Map<number, Derivation>();
  private readonly adopted = new Map<number, Row>();
  private readonly limits: Parameters["parts"];

  constructor({ kernel, problem, parameters }: Pick<Workspace, "kernel" | "problem" | "parameters">) {
    super(kernel.variables);
    this.problem = problem;
    this.limits = parameters.parts;
  }

  get formsEach(): number {
    return this.problem.forms;
  }

  /**
   * A clique gives a row at every level. Any other row holds at the level that it was found for, and below.
   * True if the rows had to be made anew, and so have other numbers.
   */
  setLevel(level: number): boolean {
    if (level === this.level) return false;
    const table = this.table();
    const demands = this.problem.demandsAt?.(table, level);
    if (!demands) return this.rebuildAt(level);
    for (const row of this.derivations.keys()) demands[row] = level < this.level ? table.demands[row] : 0;
    this.adopted.clear();
    this.setDemands(demands);
    this.level = level;
    return false;
  }

  /** So many rows, or fewer if they are very long. */
  roomFor(rows: number): number {
    if (this.problem.kind !== "edges") return rows;
    return Math.min(rows, Math.ceil((this.limits.entriesKept * (this.size + 1)) / (this.table().variables.length + 1)));
  }

  override add(rows: Rows): Int32Array {
    const numbers = super.add(rows);
    for (const [i, derivation] of rows.derivations?.entries() ?? []) {
      if (numbers[i] >= 0 && derivation.kind !== "clique") this.derivations.set(numbers[i], derivation);
    }
    for (const [i, form] of rows.forms?.entries() ?? [])
      if (numbers[i] >= 0 && form > 0) this.forms.set(numbers[i], form);
    return numbers;
  }

  /** Of a list whose edge rows would not fit, it takes the first. A cut that matters is found again. */
  addCliques(cliques: CliqueList): void {
    let end = this.problem.kind === "edges" ? 0 : cliques.length;
    for (let entries = 0; end < cliques.length && entries < this.limits.entriesAtOnce; end += cliques[end] + 1)
      entries += cliques[end] ** 2 / 2;
    this.add(this.problem.rowsOf(cliques.subarray(0, end), this.level));
  }

  /** Takes the rows that have a multiplier in a checked leaf of this level, and returns the numbers of the new ones. */
  addLeaf({ cliques, cuts = [], steps: [leaf] }: ProofPiece): number[] {
    const rowAt = rowAmong(this.problem, cliques, cliqueStarts(cliques), this.level);
    if (this.adopted.size > MOST_ADOPTED) this.adopted.clear();
    const intern = (row: Row): Row => {
      const key = keyOf(row.derivation);
      if (!this.adopted.has(key)) this.adopted.set(key, row);
      return this.adopted.get(key) as Row;
    };
    const parentAt = (place: number): Row => intern(this.detached(rowAt(place)));
    const derived = rowsOfCuts(cuts, parentAt, intern);
    const rows = [...leaf.rows.map(rowAt), ...leaf.cuts.map((place) => derived[place])];
    const fits = ({ variables }: Row): boolean => variables.every((v) => v < this.variables.count);
    return [...this.add(tableOf(rows.filter(fits)))].filter((row) => row >= 0);
  }

  isClique(row: number): boolean {
    return !this.derivations.has(row);
  }

  /** Unlike those of `rowsAt`, it lasts. */
  copyOf(row: number): Row {
    const { variables, coefficients, demand } = this.rowsAt(this.level)(row);
    return {
      variables: variables.slice(),
      coefficients: coefficients?.slice(),
      demand,
      derivation: this.derivationOf(row),
    };
  }

  /** It outlasts the row. */
  derivationOf(row: number): Derivation {
    const known = this.derivations.get(row) ?? this.parents.get(row);
    if (known) return known;
    const { derivation } = this.detached(this.rowsAt(this.level)(row));
    this.parents.set(row, derivation);
    return derivation;
  }

  override evict(limit: number, inUse: Iterable<number>): Int32Array {
    const numbers = super.evict(limit, inUse);
    const renumber = <Value>(byRow: Map<number, Value>): Map<number, Value> =>
      new Map([...byRow].flatMap(([row, value]) => (numbers[row] < 0 ? [] : [[numbers[row], value]])));
    this.derivations = renumber(this.derivations);
    this.parents = renumber(this.parents);
    this.forms = renumber(this.forms);
    return numbers;
  }

  override clear(): void {
    super.clear();
    this.derivations.clear();
    this.forms.clear();
    this.parents.clear();
    this.adopted.clear();
  }

  rowsAt(level: number): (row: number) => Row {
    const table = this.table();
    return (row) => this.rowIn(table, row, level);
  }

  cliques(): CliqueList {
    const rowAt = this.rowsAt(this.level);
    const derivations = Array.from({ length: this.size }, (_, row) => rowAt(row).derivation);
    return listCliques(derivations.filter((how) => how.kind === "clique").map(({ clique }) => clique));
  }

  /** A clique's row that is no view of a larger list. */
  private detached(row: Row): Row {
    const { derivation } = row;
    return derivation.kind === "clique"
      ? this.problem.rowOf(derivation.clique.slice(), this.level, derivation.form)
      : row;
  }

  private rebuildAt(level: number): true {
    const { bounds, variables } = this.table();
    const cliques = Array.from({ length: this.size }, (_, row) => row)
      .filter((row) => this.isClique(row))
      .map((row) => this.problem.cliqueOf(variables.subarray(bounds[row], bounds[row + 1])));
    const isRepeat = (clique: Uint32Array, row: number): boolean =>
      clique.length === cliques[row - 1]?.length && clique.every((v, i) => v === cliques[row - 1][i]);
    const list = listCliques(cliques.filter((clique, row) => !isRepeat(clique, row)));
    this.clear();
    this.level = level;
    this.addCliques(list);
    return true;
  }

  private rowIn(table: RowTable, row: number, level: number): Row {
    const [start, end] = [table.bounds[row], table.bounds[row + 1]];
    const variables = table.variables.subarray(start, end);
    const derivation = this.derivations.get(row);
    if (!derivation) return this.problem.rowOf(this.problem.cliqueOf(variables), level, this.forms.get(row));
    const demand = level <= this.level ? table.demands[row] : 0;
    return { variables, coefficients: table.coefficients?.subarray(start, end), demand, derivation };
  }
}
