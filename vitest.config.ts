import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/each-file.ts",
    // A new process for each file would load and warm up the solver some eighty times.
    isolate: false,
    // Many tests wait for processes and servers, so even two cores are worth three files at a time.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // These catch hangs. They say nothing about speed, and leave room for a loaded machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
