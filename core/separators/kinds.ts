import type { LevelPool } from "../rows/level-pool.js";
import type { Workspace } from "../workspace.js";
import { CliqueSeparator } from "./cliques.js";
import type { Separator } from "./separator.js";

export type SeparatorKind = new (workspace: Workspace, pool: LevelPool) => Separator;

/** What cuts each node of the tree. */
export const TREE_SEPARATORS: readonly SeparatorKind[] = [CliqueSeparator];
