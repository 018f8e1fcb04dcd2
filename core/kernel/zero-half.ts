import type { Address } from "../graph/wasm.js";
import { HANDLE, type Machine } from "./machine.js";
import type { Point } from "./point.js";
import { type RowPool, type RowTable, tableAt } from "./row-pool.js";

const NEIGHBOURHOODS_A_BATCH = 32;

export interface ZeroHalf {
  readonly parents: number[];
  readonly struck: number[];
}

export interface ZeroHalfCuts {
  readonly rows: RowTable;
  /** One for each row. Their parents are rows of the pool. */
  readonly derivations: ZeroHalf[];
}

function unpack(words: Uint32Array): ZeroHalf[] {
  const derivations: ZeroHalf[] = [];
  let at = 0;
  const nextList = (): number[] => {
    const list: number[] = [];
    for (let left = words[at++]; left > 0; left--) list.push(words[at++]);
    return list;
  };
  while (at < words.length) derivations.push({ parents: nextList(), struck: nextList() });
  return derivations;
}

/** Finds zero-half cuts from the rows of a pool. */
export class ZeroHalfFinder {
  private readonly machine: Machine;
  private readonly residues: Address<"Residues">;
  private readonly sums: Address<"OddSums">;

  constructor(pool: RowPool) {
    const { machine, address } = pool[HANDLE];
    this.machine = machine;
    this.residues = machine.raw.Residues_new(address);
    this.sums = machine.raw.OddSums_new(this.residues);
  }

  /**
   * Cuts that the point violates and the pool lacks, in batches that each take little time. It looks first among the
   * `tight` rows, and no cut's coefficients sum to more than `longest`. Between batches the point may change and the
   * pool may grow, but its rows must keep their numbers and demands, and this finder must begin no other search.
   */
  *cuts(point: Point, tight: readonly number[], longest: number): Generator<ZeroHalfCuts> {
    const { machine } = this;
    const { zeroHalfNeighbourhoods, zeroHalfLeastNeighbourhoods } = machine.tuning;
    const [staged] = machine.stage(tight);
    const loose = machine.run((raw) => raw.Residues_take(this.residues, point[HANDLE].address, staged, tight.length));
    if (loose === 0) return;
    const total = Math.ceil(Math.max(zeroHalfLeastNeighbourhoods, zeroHalfNeighbourhoods * loose));
    for (let left = total; left > 0; left -= NEIGHBOURHOODS_A_BATCH) {
      machine.run((raw) => raw.OddSums_search(this.sums, Math.min(left, NEIGHBOURHOODS_A_BATCH), longest));
      yield this.batch();
    }
  }

  private batch(): ZeroHalfCuts {
    const { machine } = this;
    const found = machine.raw.OddSums_found(this.sums);
    const { bounds, variables, coefficients, demands } = tableAt(machine, machine.raw.ZeroHalfCuts_cuts(found));
    return {
      rows: {
        bounds: bounds.slice(),
        variables: variables.slice(),
        coefficients: coefficients?.slice(),
        demands: demands.slice(),
      },
      derivations: unpack(machine.list(machine.raw.ZeroHalfCuts_derivations(found))),
    };
  }
}
