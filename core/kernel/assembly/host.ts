/** Asked every few thousand steps. True ends the running search, which then reports that it is incomplete. */
export declare function shouldStop(): bool;

/** Asked as often. True ends a sweep once its current root is finished. */
export declare function shouldPause(): bool;
