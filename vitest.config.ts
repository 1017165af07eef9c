import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => {
  const files = mode === 'long' ? '*.long.ts' : '*.test.ts';
  // These only end a hang, so they are far above what a loaded machine needs.
  const timeouts = { testTimeout: mode === 'long' ? 7_200_000 : 600_000, hookTimeout: 600_000 };
  const packed = 'test/package/*.test.ts';
  // The page's modules import the package by its name.
  const resolve = { tsconfigPaths: true };
  const source = { name: 'source', include: [`test/**/${files}`], exclude: [packed] };
  const packaged = { name: 'package', include: [packed], globalSetup: 'test/package/pack.ts' };
  return {
    test: {
      // The default leaves a core idle, which on two cores doubles the run.
      maxWorkers: Math.min(availableParallelism(), 6),
      projects: (mode === 'long' ? [source] : [source, packaged]).map((project) => ({
        resolve,
        test: { ...project, ...timeouts },
      })),
    },
  };
});
