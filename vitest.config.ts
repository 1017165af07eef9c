import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // The default leaves a core idle, which on two cores doubles the run.
    maxWorkers: Math.min(availableParallelism(), 6),
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
