// The two cases in which the command starts itself again. It starts no other program, and the library starts none.

import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { NO_GUARDS_FLAG } from "../../core/errors.js";
import { addressSpace } from "../../io/process-limits.js";
import { usableThreads } from "../../runtime/memory.js";
import { MARK } from "./restarted.js";
import { SWEEPING, type Watch } from "./sweeper.js";

const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;
/** One WebAssembly memory may take one share of the addresses. A thread has up to four, and its heap. */
const SHARES_A_THREAD = 5;
const SHARES_BESIDE = 3;
const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** The standard three, and those that the command names, as a shell's `<(...)` does. */
function descriptorsFor(words: string): (number | "ignore")[] {
  const named = Array.from(words.matchAll(/\/(?:dev|proc\/self)\/fd\/(\d+)/g), ([, number]) => Number(number));
  const passed = [0, 1, 2, ...named.filter((number) => existsSync(`/dev/fd/${number}`))];
  return Array.from({ length: Math.max(...passed) + 1 }, (_, number) => (passed.includes(number) ? number : "ignore"));
}

/**
 * Node reserves 10 GB of addresses for each WebAssembly memory unless a flag says otherwise, and only at its start can
 * it be told. This runs the same command with the flag, and ends as that does.
 */
export function restart(): void {
  const words = process.argv.slice(2).join(" ");
  const threads = Number(/--workers[ =](\d+)/.exec(words)?.[1]) || usableThreads();
  // The C library reserves 64 MB for each thread that allocates, unless it is limited too.
  const env = { MALLOC_ARENA_MAX: "2", ...process.env, [MARK]: "1" };
  // Even so, a memory reserves all that it may grow to, and keeps that until it is collected.
  const pages = Math.min(
    MOST_PAGES,
    Math.floor(addressSpace().limit / PAGE_BYTES / (SHARES_A_THREAD * threads + SHARES_BESIDE)),
  );
  const args = [
    NO_GUARDS_FLAG,
    `--wasm-max-mem-pages=${pages}`,
    "--expose-gc",
    ...process.execArgv,
    ...process.argv.slice(1),
  ];
  const child = spawn(process.execPath, args, { env, stdio: [...descriptorsFor(words), "ipc"] });
  for (const name of PASSED_ON) process.on(name, () => child.kill(name));
  child.on("exit", (code, signal) => {
    process.exitCode = code ?? 128 + constants.signals[signal ?? "SIGKILL"];
  });
}

/** Has this process's drafts in the folders removed if it dies. Returns the function that calls that off. */
export function startSweeper(folders: readonly string[]): () => void {
  const watch: Watch = { pid: process.pid, folders };
  const sweeper = spawn(process.execPath, [process.argv[1]], {
    // A signal to the whole process group must not reach it.
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    env: { ...process.env, NODE_OPTIONS: "", [SWEEPING]: JSON.stringify(watch) },
    windowsHide: true,
  });
  // Without it, the next run removes the drafts.
  sweeper.on("error", () => {});
  return () => void sweeper.kill();
}
