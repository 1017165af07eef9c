import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const elements = fileURLToPath(new URL('../src/elements/', import.meta.url));

/** Bundles the elements for a script tag: `epaper-panel.js`, and chunks that load when needed. */
export function buildBundle(outDir) {
  const chunkNames = { chunkFileNames: '[name]-[hash].js' };
  return build({
    configFile: false,
    root: elements,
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
        input: { 'epaper-panel': `${elements}index.ts` },
        preserveEntrySignatures: 'allow-extension',
        transform: { inject: { Worker: [`${elements}any-origin-worker.ts`, 'AnyOriginWorker'] } },
        output: { entryFileNames: '[name].js', ...chunkNames },
      },
    },
  });
}
