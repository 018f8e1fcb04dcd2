// Preloaded into a process: starting any program, a shell included, ends it.
const childProcess = require("node:child_process");

for (const name of ["exec", "execFile", "execFileSync", "execSync", "fork", "spawn", "spawnSync"]) {
  childProcess[name] = (program) => {
    require("node:fs").writeSync(2, `${program} was started\n`);
    process.kill(process.pid, "SIGKILL");
  };
}
