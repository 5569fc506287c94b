import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/package/*.test.ts"],
    globalSetup: "test/package/pack.ts",
    testTimeout: 300_000,
    // The hooks only install, which takes as long as the registry does.
    hookTimeout: 1_200_000,
  },
});
