import { type CliqueList, listCliques } from "../graph/cliques.js";
import { RowPool, type RowTable } from "../kernel/row-pool.js";
import type { Parameters } from "../parameters.js";
import type { Problem } from "../problem.js";
import type { Workspace } from "../workspace.js";
import type { Derivation, Row, Rows } from "./row.js";

/** Rows that are known by number. */
export interface RowSource {
  /** The rows that a clique gives. */
  readonly formsEach: number;
  /** Gives each row as it is at the level. The rows last until the next call into the kernel. */
  rowsAt(level: number): (row: number) => Row;
}

function parentsOf(derivation: Derivation): number[] {
  return derivation.kind === "clique" ? [] : derivation.parents;
}

/** A worker's rows, at the level that it works on, with how each was derived. */
export class LevelPool extends RowPool implements RowSource {
  level = 0;
  private readonly problem: Problem;
  /** Of the rows that are no clique's. */
  private derivations = new Map<number, Derivation>();
  /** Of the cliques' rows, where that is not 0. */
  private forms = new Map<number, number>();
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

  /** A row that is no clique's stays, with those that it was derived from. */
  override evict(limit: number, inUse: Iterable<number>): Int32Array {
    const derived = [...this.derivations];
    const numbers = super.evict(limit, [...inUse, ...derived.flatMap(([row, how]) => [row, ...parentsOf(how)])]);
    const renumber = (how: Derivation): Derivation =>
      how.kind === "clique" ? how : { ...how, parents: how.parents.map((parent) => numbers[parent]) };
    this.derivations = new Map(derived.map(([row, how]) => [numbers[row], renumber(how)]));
    this.forms = new Map([...this.forms].flatMap(([row, form]) => (numbers[row] < 0 ? [] : [[numbers[row], form]])));
    return numbers;
  }

  override clear(): void {
    super.clear();
    this.derivations.clear();
    this.forms.clear();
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

  private rebuildAt(level: number): true {
    const { bounds, variables } = this.table();
    const cliques = Array.from({ length: this.size }, (_, row) =>
      this.problem.cliqueOf(variables.subarray(bounds[row], bounds[row + 1])),
    );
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
