import { CONFIGURATIONS, type ConfigurationName } from "../coordinator/methods/clique-inter/configurations.js";
import { InputError } from "../core/errors.js";
import type { PriceOptions } from "./price-options.js";
import { kindOf } from "./prices.js";

export const METHODS = ["level", "paper"] as const;

export interface MethodOptions {
  /** The default, `level`, or the published method. `block` has only the default. */
  method?: (typeof METHODS)[number];
  /** The parts of the published method to use. The default is `full`. */
  configuration?: ConfigurationName;
}

export function checkMethod(options: MethodOptions & PriceOptions): void {
  const { method = "level", configuration } = options;
  if (!METHODS.includes(method)) throw new InputError(`--method must be ${METHODS.join(" or ")}.`);
  if (kindOf(options) !== "vertices" && method === "paper") {
    const flag = options.edges ? "--edges" : "--vertex-weights";
    throw new InputError(
      `The published method is for the plain problem, so it cannot use ${flag}. Leave out --method.`,
    );
  }
  if (configuration === undefined) return;
  if (method !== "paper")
    throw new InputError("--configuration belongs to the published method. Pass --method paper too.");
  if (!Object.hasOwn(CONFIGURATIONS, configuration)) {
    throw new InputError(`--configuration must be one of ${Object.keys(CONFIGURATIONS).join(", ")}.`);
  }
}
