import type { Address } from "../graph/wasm.js";
import { Rule } from "./generated/kernel.js";
import type { LoadedGraph } from "./loaded-graph.js";
import { HANDLE } from "./machine.js";
import type { Variables } from "./point.js";

/** Four greedy policies: by degree, updated degree, coreness and colour class. */
export class Battery {
  /** Made when it is first needed, which in most kernels is never. */
  private address: Address<"Battery"> | undefined;

  constructor(
    private readonly loaded: LoadedGraph,
    private readonly variables: Variables,
  ) {}

  /** The policies on the floor's core, within the budget. */
  policies(budget: number, floor: number): number[][] {
    const { loaded } = this;
    const { machine, address: graph } = loaded[HANDLE];
    const size = loaded.load(floor);
    this.address ??= machine.raw.Battery_new(machine.host, graph, this.variables[HANDLE].address);
    const { address } = this;
    return Object.values(Rule).map((rule) => {
      machine.run((raw) => raw.Battery_spend(address, rule, size, budget));
      return Array.from(machine.list(machine.raw.Battery_policy(address)));
    });
  }
}
