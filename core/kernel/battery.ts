import type { Address } from "../graph/wasm.js";
import { Rule } from "./generated/kernel.js";
import type { Kernel } from "./kernel.js";
import { HANDLE } from "./machine.js";

/** Four greedy policies: by degree, updated degree, coreness and colour class. */
export class Battery {
  /** Made when it is first needed, which in most kernels is never. */
  private address: Address<"Battery"> | undefined;

  constructor(private readonly kernel: Kernel) {}

  /** The policies on the floor's core, within the budget. */
  policies(budget: number, floor: number): number[][] {
    const { kernel } = this;
    const { machine, address: graph } = kernel[HANDLE];
    const size = kernel.load(floor);
    this.address ??= machine.raw.Battery_new(machine.host, graph, kernel.vertices[HANDLE].address);
    const { address } = this;
    return Object.values(Rule).map((rule) => {
      machine.run((raw) => raw.Battery_spend(address, rule, size, budget));
      return Array.from(machine.list(machine.raw.Battery_policy(address)));
    });
  }
}
