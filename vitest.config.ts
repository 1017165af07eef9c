import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'long' ? 'test/**/*.long.ts' : 'test/**/*.test.ts'],
    // The default leaves a core idle, which on two cores doubles the run.
    maxWorkers: Math.min(availableParallelism(), 6),
    // These only end a hang, so they are far above what a loaded machine needs.
    testTimeout: mode === 'long' ? 7_200_000 : 600_000,
    hookTimeout: 600_000,
  },
}));
