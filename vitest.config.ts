import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const { NEWEST_NATS_FOLDER, TEST_QUICK } = process.env;

const common = {
  setupFiles: "test/support/each-file.ts",
  // A new process for each file would load and warm up the solver some eighty times.
  isolate: false,
  // These catch hangs. They say nothing about speed, and leave room for a loaded machine.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  exclude: TEST_QUICK ? ["test/io/formats/limits.test.ts"] : [],
};

const onNewestServer = {
  name: "newest NATS",
  // Those that lean on JetStream, whose behaviour changes from one release of the server to the next.
  include: [
    "test/runtime/nats/{bus,failures,graph,solve,status,store}.test.ts",
    "test/deploy/local-cluster.test.ts",
    "test/app/released/named-run.test.ts",
  ],
  env: { TEST_NATS_FOLDER: NEWEST_NATS_FOLDER },
};

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    // Many tests wait for processes and servers, so even two cores are worth four files at a time.
    maxWorkers: Math.max(4, availableParallelism() - 1),
    projects: [{ name: "all", include: ["test/**/*.test.ts"] }, ...(NEWEST_NATS_FOLDER ? [onNewestServer] : [])].map(
      (own) => ({ test: { ...common, ...own } }),
    ),
  },
});
