// Preloaded into a measured process. At its exit, writes its peak resident memory in KiB and its CPU microseconds
// to descriptor 3.
const { readFileSync, writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

function peak() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  // On Linux `maxRSS` starts from the parent's size, and this does not.
  return /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
}

function report() {
  const { user, system } = process.cpuUsage();
  writeSync(3, `${peak()} ${user + system}`);
}

if (isMainThread) process.on("exit", report);
