import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    // These catch hangs. They say nothing about speed, and leave room for a loaded machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
