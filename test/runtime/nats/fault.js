// Loaded into a node process. It sends that process FAULT_SIGNAL just after its FAULT_TASK-th task has gone to a
// thread, so the fault always strikes in mid-task, however fast the machine is.

import { writeSync } from "node:fs";
import { Worker } from "node:worker_threads";

const { postMessage } = Worker.prototype;
let tasks = 0;

Worker.prototype.postMessage = function (message) {
  postMessage.call(this, message);
  if (message.kind !== "task" || ++tasks !== Number(process.env.FAULT_TASK)) return;
  writeSync(2, "fault\n");
  process.kill(process.pid, process.env.FAULT_SIGNAL);
};
