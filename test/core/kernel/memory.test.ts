import { expect, test } from "vitest";
import { Instance } from "../../../app/instance.js";
import { InputError } from "../../../core/errors.js";
import { fitsKernel } from "../../../core/kernel/kernel.js";
import { Machine } from "../../../core/kernel/machine.js";
import { CountingMeter } from "../../../core/meter.js";
import { PARAMETERS } from "../../../core/parameters.js";

/** Few of the arrays are written to, so they take far more address space than memory. */
function initialises({ vertices, edges }): boolean {
  const { raw, host } = new Machine(1, new CountingMeter(), PARAMETERS.kernel);
  try {
    const found = raw.Found_new(host, raw.Graph_new(vertices, edges, 10));
    const variables = raw.Variables_new(vertices, 1);
    raw.Anchors_new(found);
    raw.Greedy_new(found);
    raw.Variables_newPoint(variables);
    raw.Cover_new(host, variables);
    raw.Ascent_new(raw.Pool_new(host, variables));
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
  const refused = () => new Instance({ vertices: 50_000_000, edges: 25_000_000 } as never);
  expect(refused).toThrow(InputError);
  expect(refused).toThrow(/50,000,000 vertices.*4 GiB/);
});
