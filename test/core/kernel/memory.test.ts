import { expect, test } from "vitest";
import { Problem } from "../../../app/instance.js";
import { InputError } from "../../../core/errors.js";
import { wasmModule } from "../../../core/graph/wasm.js";
import { fitsKernel, UNINTERRUPTED } from "../../../core/kernel/kernel.js";

/** Few of the arrays are written to, so they take far more address space than memory. */
function initialises({ vertices, edges }): boolean {
  const { exports } = new WebAssembly.Instance(wasmModule("#kernel"), { host: { ...UNINTERRUPTED } });
  try {
    (exports.initialise as CallableFunction)(vertices, edges, 10);
    return true;
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) return false;
    throw error;
  }
}

test.for([
  [45_250_000, 25_000_000, true],
  [45_750_000, 25_000_000, false],
  [1_000_000, 520_000_000, true],
  [1_000_000, 526_000_000, false],
] as const)("whether %i vertices and %i edges fit the kernel is foreseen", ([vertices, edges, fits]) => {
  const size = { vertices, edges };
  expect([fitsKernel(size), initialises(size)]).toEqual([fits, fits]);
});

test("a graph that cannot fit the kernel is refused as input", () => {
  const refused = () => new Problem({ vertices: 50_000_000, edges: 25_000_000 } as never);
  expect(refused).toThrow(InputError);
  expect(refused).toThrow(/50,000,000 vertices.*4 GiB/);
});
