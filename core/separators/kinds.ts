import type { LevelPool } from "../rows/level-pool.js";
import type { Workspace } from "../workspace.js";
import { CliqueSeparator, NearCliqueSeparator } from "./cliques.js";
import type { Separator } from "./separator.js";
import { ZeroHalfSeparator } from "./zero-half.js";

export type SeparatorKind = new (workspace: Workspace, pool: LevelPool) => Separator;

/** What tightens a sparse graph's root beside the tree, in this order in each round. */
export const TIGHTENING_SEPARATORS: readonly SeparatorKind[] = [NearCliqueSeparator, ZeroHalfSeparator];

/** What cuts each node of the tree. */
export const TREE_SEPARATORS: readonly SeparatorKind[] = [CliqueSeparator];
