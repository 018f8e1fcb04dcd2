/** Asked every few thousand steps. True ends the running search, which then reports that it is incomplete. */
export declare function shouldStop(): bool;
