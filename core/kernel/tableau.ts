import type { Address } from "../graph/wasm.js";
import type { Duals } from "./ascent.js";
import { Status } from "./generated/kernel.js";
import { HANDLE, type Machine } from "./machine.js";
import type { Point } from "./point.js";
import type { RowPool } from "./row-pool.js";

const PIVOTS_BETWEEN_POLLS = 500;

export interface TableauSolution {
  readonly objective: number;
  readonly duals: Duals;
  /** The free variables that are removed at least in part, with how much. `LpSolution` explains the last two. */
  readonly variables: Uint32Array;
  readonly values: Float32Array;
  readonly norms: Float32Array;
  readonly crowds: Float32Array;
}

/**
 * The LP of some of a pool's rows, in a dense simplex tableau that follows a path of decisions.
 * A decision is twice its variable, plus 1 if that is removed.
 */
export class Tableau {
  private readonly machine: Machine;
  private readonly address: Address<"Simplex">;
  private readonly path: Address<"Snapshots">;
  private obeyed: number[] = [];

  constructor(pool: RowPool) {
    const { machine, address } = pool[HANDLE];
    this.machine = machine;
    this.address = machine.raw.Simplex_new(address);
    this.path = machine.raw.Simplex_path(this.address);
  }

  /** Forgets its rows and decisions. Needed when the pool's rows are renumbered, or their demands change. */
  reset(): void {
    this.machine.raw.Simplex_reset(this.address);
    this.obeyed = [];
  }

  addRows(rows: Iterable<number>): void {
    for (const row of rows) this.machine.raw.Simplex_heat(this.address, row);
  }

  /** `failed` means that the LP is too large for the tableau, or that the pivots go round in circles. */
  solve(
    decisions: readonly number[],
    cutoff: number,
    shouldStop: () => boolean,
  ): "optimal" | "cutoff" | "infeasible" | "stopped" | "failed" {
    const { machine, address } = this;
    this.follow(decisions);
    for (let pivots = 0; pivots <= machine.tuning.tableauMostPivots; pivots += PIVOTS_BETWEEN_POLLS) {
      const status = machine.run((raw) => raw.Simplex_run(address, cutoff, PIVOTS_BETWEEN_POLLS));
      if (status === Status.Optimal) return "optimal";
      if (status === Status.Cutoff) return "cutoff";
      if (status === Status.Infeasible) return "infeasible";
      if (status === Status.TooLarge) break;
      if (shouldStop()) return "stopped";
    }
    return "failed";
  }

  /** Takes the last solution. Rows that have long had no dual then leave the LP. */
  takeSolution(): TableauSolution {
    const { machine, address } = this;
    return machine.run((raw) => {
      raw.Simplex_read(address);
      return {
        objective: raw.Simplex_bound(address),
        duals: {
          rows: machine.list(raw.Simplex_dualRows(address)).slice(),
          values: new Float64Array(machine.list(raw.Simplex_dualValues(address)).slice().buffer),
        },
        variables: machine.list(raw.Simplex_pointVariables(address)).slice(),
        values: machine.floatList(raw.Simplex_pointValues(address)).slice(),
        norms: machine.floatList(raw.Simplex_pointNorms(address)).slice(),
        crowds: machine.floatList(raw.Simplex_pointCrowds(address)).slice(),
      };
    });
  }

  writeTo(point: Point): void {
    this.machine.run((raw) => raw.Simplex_writeTo(this.address, point[HANDLE].address));
  }

  /** Keeps a copy for the children of the node with these decisions, if there is room. */
  save(decisions: readonly number[]): void {
    this.follow(decisions);
    this.machine.run((raw) => raw.Snapshots_save(this.path));
  }

  private follow(decisions: readonly number[]): void {
    const { obeyed, path } = this;
    const { raw } = this.machine;
    let shared = 0;
    while (shared < obeyed.length && obeyed[shared] === decisions[shared]) shared++;
    if (shared < obeyed.length) obeyed.length = raw.Snapshots_rewind(path, shared);
    for (let i = obeyed.length; i < decisions.length; i++) {
      raw.Snapshots_decide(path, decisions[i]);
      obeyed.push(decisions[i]);
    }
  }
}
