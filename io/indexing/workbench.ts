import { wasmModule } from "../../core/graph/wasm.js";

// A file is read once, mostly before V8 would have optimised JavaScript, so the loops over its edges are WebAssembly.
// They work on copies of a part at a time, which leaves the graph's size free of WebAssembly's limit.

const PAGE_BYTES = 2 ** 16;
const ALIGNMENT = 16;

type Address = number;

/** What assembly/reading.ts exports. Each name is described where it is defined. */
export interface Loops {
  readonly stoppedAt: { readonly value: Address };
  scanBareRows(
    start: Address,
    tag: number,
    separator: number,
    lowest: number,
    highest: number,
    pairs: Address,
    most: number,
  ): number;
  readonly zeros: { readonly value: number };
  highestId(ids: Address, length: number): number;
  markIds(ids: Address, length: number, table: Address): void;
  rankMarked(table: Address, from: number, to: number, next: number, numbers: Address): number;
  lookUpIds(ids: Address, length: number, table: Address): void;
  lowerIds(ids: Address, length: number, amount: number): void;
  toStarts(counts: Address, length: number): number;
  countBands(pairs: Address, length: number, shift: number, counts: Address): void;
  dealToBands(pairs: Address, length: number, shift: number, next: Address, sources: Address, targets: Address): void;
  isAscending(sources: Address, targets: Address, length: number, last: Address): number;
  countDigits(targets: Address, length: number, bits: number, low: Address, high: Address): void;
  moveByDigit(
    sources: Address,
    targets: Address,
    length: number,
    shift: number,
    bits: number,
    next: Address,
    movedSources: Address,
    movedTargets: Address,
  ): void;
  countSources(sources: Address, length: number, counts: Address): void;
  moveBySource(sources: Address, targets: Address, length: number, next: Address, lists: Address): void;
  dropRepeats(lists: Address, ends: Address, count: number, base: number): number;
}

type Kind<View> = { new (buffer: ArrayBuffer, offset: number, length: number): View; BYTES_PER_ELEMENT: number };
type Plan = Record<string, readonly [kind: Kind<ArrayBufferView>, length: number]>;
type Views<P extends Plan> = { [Name in keyof P]: P[Name][0] extends Kind<infer View> ? View : never };

/** An instance of the loops, with its own memory. An array's address is its `byteOffset`. */
export class Workbench {
  readonly loops: Loops;
  private readonly memory: WebAssembly.Memory;

  constructor() {
    const { exports } = new WebAssembly.Instance(wasmModule("#reading"));
    this.loops = exports as unknown as Loops;
    this.memory = exports.memory as WebAssembly.Memory;
  }

  /** Arrays in the loops' memory, with any contents. They take the place of all earlier ones. */
  layOut<const P extends Plan>(plan: P): Views<P> {
    const { memory } = this;
    let end = 0;
    const placed = Object.entries(plan).map(([name, [kind, length]]) => {
      const offset = end;
      end += Math.ceil((kind.BYTES_PER_ELEMENT * length) / ALIGNMENT) * ALIGNMENT;
      return () => [name, new kind(memory.buffer, offset, length)];
    });
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
    return Object.fromEntries(placed.map((view) => view()));
  }
}
