import { type CliqueList, listCliques } from "../graph/cliques.js";
import { RowPool, type RowTable } from "../kernel/row-pool.js";
import type { Problem } from "../problem.js";
import type { Workspace } from "../workspace.js";
import type { Derivation, Row, Rows } from "./row.js";

/** Rows that are known by number. */
export interface RowSource {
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

  constructor({ kernel, problem }: Pick<Workspace, "kernel" | "problem">) {
    super(kernel.variables);
    this.problem = problem;
  }

  /** A clique gives a row at every level. Any other row holds at the level that it was found for, and below. */
  setLevel(level: number): void {
    if (level === this.level) return;
    const table = this.table();
    const demands = this.problem.demandsAt(table, level);
    for (const row of this.derivations.keys()) demands[row] = level < this.level ? table.demands[row] : 0;
    this.setDemands(demands);
    this.level = level;
  }

  override add(rows: Rows): Int32Array {
    const numbers = super.add(rows);
    for (const [i, derivation] of rows.derivations?.entries() ?? []) {
      if (numbers[i] >= 0 && derivation.kind !== "clique") this.derivations.set(numbers[i], derivation);
    }
    return numbers;
  }

  addCliques(cliques: CliqueList): void {
    this.add(this.problem.rowsOf(cliques, this.level));
  }

  /** A row that is no clique's stays, with those that it was derived from. */
  override evict(limit: number, inUse: Iterable<number>): Int32Array {
    const derived = [...this.derivations];
    const numbers = super.evict(limit, [...inUse, ...derived.flatMap(([row, how]) => [row, ...parentsOf(how)])]);
    const renumber = (how: Derivation): Derivation =>
      how.kind === "clique" ? how : { ...how, parents: how.parents.map((parent) => numbers[parent]) };
    this.derivations = new Map(derived.map(([row, how]) => [numbers[row], renumber(how)]));
    return numbers;
  }

  override clear(): void {
    super.clear();
    this.derivations.clear();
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

  private rowIn(table: RowTable, row: number, level: number): Row {
    const [start, end] = [table.bounds[row], table.bounds[row + 1]];
    const variables = table.variables.subarray(start, end);
    const derivation = this.derivations.get(row);
    if (!derivation) return this.problem.rowOf(this.problem.cliqueOf(variables), level);
    const demand = level <= this.level ? table.demands[row] : 0;
    return { variables, coefficients: table.coefficients?.subarray(start, end), demand, derivation };
  }
}
