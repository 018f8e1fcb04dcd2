import { NearCliqueSeparator } from "./cliques.js";
import type { SeparatorKind } from "./kinds.js";
import { ModularSeparator } from "./modular.js";
import { RankSeparator } from "./rank.js";
import { ZeroHalfSeparator } from "./zero-half.js";

/** The separators of a round, in their order. The slow ones join in once the quick ones gain little. */
export interface RoundKinds {
  readonly quick: readonly SeparatorKind[];
  readonly slow: readonly SeparatorKind[];
}

/** What tightens the root beside the tree. */
export const TIGHTENING_SEPARATORS: RoundKinds = {
  quick: [NearCliqueSeparator, ZeroHalfSeparator],
  slow: [ModularSeparator, RankSeparator],
};
