import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["src/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: ["scripts/generate-parser.mjs"],
    // Generous, because the first test to need Spark may install and start it.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
