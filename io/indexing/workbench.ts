import { instantiate } from "../generated/reading.js";

// A file is read once, mostly before V8 would have optimised JavaScript, so the loops over its edges are WebAssembly.
// They work on copies of a part at a time, which leaves the graph's size free of WebAssembly's limit.

const PAGE_BYTES = 2 ** 16;
const ALIGNMENT = 16;

type Kind<View> = { new (buffer: ArrayBuffer, offset: number, length: number): View; BYTES_PER_ELEMENT: number };
type Plan = Record<string, readonly [kind: Kind<ArrayBufferView>, length: number]>;
type Views<P extends Plan> = { [Name in keyof P]: P[Name][0] extends Kind<infer View> ? View : never };

/** An instance of the loops, with its own memory. An array's address is its `byteOffset`. */
export class Workbench {
  readonly loops = instantiate();

  /** Arrays in the loops' memory, with any contents. They take the place of all earlier ones. */
  layOut<const P extends Plan>(plan: P): Views<P> {
    const { memory } = this.loops;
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
