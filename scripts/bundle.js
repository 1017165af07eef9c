import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const src = fileURLToPath(new URL('../src/', import.meta.url));

/** Minifiers leave Lit's templates alone, since they are strings. */
const trimTemplates = {
  name: 'trim-templates',
  transform(code, id) {
    if (!id.startsWith(`${src}elements/`)) return undefined;
    const trimCss = (css) => css.replace(/\/\*.*?\*\//gs, '').replace(/([{};])\s+/g, '$1');
    return code.replace(/\bcss`[^`]*`/g, trimCss).replace(/\n\s+/g, '\n');
  },
};

/** Bundles the package for pages with no bundler: three entries, and the chunks that they share. */
export function buildBundle(outDir) {
  const chunkNames = { chunkFileNames: '[name]-[hash].js' };
  return build({
    configFile: false,
    root: src,
    base: './',
    plugins: [trimTemplates],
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
