/** The most threads that one node may run. An announcement of more is taken to be malformed. */
export const MOST_NODE_WORKERS = 1024;
