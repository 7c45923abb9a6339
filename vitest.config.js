import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 240_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Files share a process, so that the source is loaded, and the simplex compiled, only once in each.
    isolate: false,
    globalSetup: 'test/support/scratch.ts',
  },
});
