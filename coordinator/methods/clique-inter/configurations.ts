/** The parts of the published method that its experiments switch off. */
export interface Configuration {
  /** ℓmin and ℓmax, and the reduction and the lifting that rest on ℓmin. */
  readonly bounds: boolean;
  /** Separated cliques are extended to maximal ones. */
  readonly maximal: boolean;
  /** HiGHS separates, on the classical clique ILP, in place of IMCQ. */
  readonly ilp: boolean;
}

export const CONFIGURATIONS = {
  full: { bounds: true, maximal: true, ilp: false },
  "no-bounds": { bounds: false, maximal: true, ilp: false },
  "no-maximality": { bounds: true, maximal: false, ilp: false },
  basic: { bounds: false, maximal: false, ilp: false },
  "basic-ilp": { bounds: false, maximal: false, ilp: true },
} as const satisfies Record<string, Configuration>;

export type ConfigurationName = keyof typeof CONFIGURATIONS;
