// The package's `bin`. A thread takes about as long to start as the command takes to load, so both begin at once.

import { availableParallelism } from "node:os";
import { startSpares } from "../../runtime/threads/bare-thread.js";
import { runBundle } from "./bundle.js";

const THREADED_COMMANDS = ["solve", "curve", "block", "clique"];
const MOST_SPARES = 2;

// One core is left to this thread.
if (THREADED_COMMANDS.includes(process.argv[2])) startSpares(Math.min(MOST_SPARES, availableParallelism() - 1));
runBundle("interdict");
