import type { Address } from "../graph/wasm.js";
import type { Meter } from "../meter.js";
import type { Parameters } from "../parameters.js";
import { type Control, UNINTERRUPTED } from "./control.js";
import { type Exports, instantiate } from "./generated/kernel.js";

/**
 * The key under which a wrapper shows other wrappers what it stands for, and the only way to the raw exports.
 * @package
 */
export const HANDLE = Symbol("handle");

export interface Handle<Class extends string> {
  readonly machine: Machine;
  readonly address: Address<Class>;
}

type Tuned<Name = keyof Exports> = Name extends `Tuning_set_${infer Field}` ? Field : never;

function outOfMemory(): never {
  throw new RangeError("its kernel failed to allocate more");
}

/** One WebAssembly instance. A view of its memory lasts until the next call that may allocate. */
export class Machine {
  readonly raw: Exports;
  readonly host: Address<"Host">;
  private readonly staging: Address<"List">;
  private control = UNINTERRUPTED;

  constructor(
    seed: number,
    readonly meter: Meter,
    readonly tuning: Parameters["kernel"],
  ) {
    const poll = (question: keyof Control) => (): boolean => {
      this.reportWork();
      return this.control[question]();
    };
    const raw = instantiate({
      host: { shouldStop: poll("shouldStop"), shouldPause: poll("shouldPause") },
      memory: { outOfMemory },
    });
    this.host = raw.Host_new(seed);
    const numbers = raw.Host_tuning(this.host);
    for (const name of Object.keys(tuning) as Tuned[]) raw[`Tuning_set_${name}`]?.(numbers, tuning[name]);
    this.raw = raw;
    this.staging = raw.Host_staging(this.host);
  }

  /** Makes calls that may take long. They obey `control`, and the meter hears of their work. */
  run<Result>(calls: (raw: Exports) => Result, control = UNINTERRUPTED): Result {
    const outer = this.control;
    this.control = control;
    try {
      return calls(this.raw);
    } finally {
      this.control = outer;
      this.reportWork();
    }
  }

  /** Copies in the arrays for one call. The next ones take their place. */
  stage(...arrays: ArrayLike<number>[]): Address<"Span<i32>">[] {
    this.raw.List_reserve(
      this.staging,
      arrays.reduce((sum, { length }) => sum + length, 1),
    );
    let next = this.raw.List_items(this.staging) as number;
    return arrays.map((array) => {
      const address = next as Address<"Span<i32>">;
      this.words(address, array.length).set(array);
      next += 4 * array.length;
      return address;
    });
  }

  list(list: Address<"List">): Uint32Array {
    return this.words(this.raw.List_items(list), this.raw.List_length(list));
  }

  signedList(list: Address<"List">): Int32Array {
    return new Int32Array(...this.placeOf(list));
  }

  floatList(list: Address<"List">): Float32Array {
    return new Float32Array(...this.placeOf(list));
  }

  words(address: Address<"Span<i32>">, length: number): Uint32Array {
    return new Uint32Array(this.raw.memory.buffer, address >>> 0, length);
  }

  floats(address: Address<"Span<f32>">, length: number): Float32Array {
    return new Float32Array(this.raw.memory.buffer, address >>> 0, length);
  }

  doubles(address: Address<"Span<f64>">, length: number): Float64Array {
    return new Float64Array(this.raw.memory.buffer, address >>> 0, length);
  }

  private placeOf(list: Address<"List">): [ArrayBuffer, number, number] {
    return [this.raw.memory.buffer, this.raw.List_items(list) >>> 0, this.raw.List_length(list)];
  }

  private reportWork(): void {
    this.meter.count(this.raw.Host_takeWork(this.host));
  }
}
