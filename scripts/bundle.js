import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const src = fileURLToPath(new URL('../src/', import.meta.url));

/** Bundles the package for pages with no bundler: three entries, and the chunks that they share. */
export function buildBundle(outDir) {
  const chunkNames = { chunkFileNames: '[name]-[hash].js' };
  return build({
    configFile: false,
    root: src,
    base: './',
    logLevel: 'warn',
    // A test runner's NODE_ENV would otherwise select Lit's development build.
    resolve: { conditions: ['module', 'browser', 'production'] },
    worker: { format: 'es', rolldownOptions: { output: chunkNames } },
    build: {
      outDir,
      emptyOutDir: true,
      assetsDir: '',
      target: 'es2022',
      modulePreload: false,
      license: { fileName: 'LICENSES.md' },
      rolldownOptions: {
        input: {
          'epaper-panel': `${src}elements/index.ts`,
          library: `${src}index.ts`,
          simulator: `${src}simulator/index.ts`,
        },
        preserveEntrySignatures: 'strict',
        transform: {
          inject: { Worker: [`${src}elements/any-origin-worker.ts`, 'AnyOriginWorker'] },
        },
        output: { entryFileNames: '[name].js', ...chunkNames },
      },
    },
  });
}
