import { afterAll, vi } from "vitest";
import { cleanUp } from "./cleanup.js";

// Test files share their modules, so a hook that a support module set on import would run for the first file alone.
afterAll(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  await cleanUp();
});
