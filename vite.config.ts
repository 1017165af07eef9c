import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';

const path = (file: string) => fileURLToPath(new URL(file, import.meta.url));

/** The HEIC and PDF decoders are large, so they are stored only once someone has needed them. */
const isDecoder = (file: string) => /\/(heic\.worker|pdf\.worker|pdfium)-/.test(file);

const LICENCES = {
  'libheif and libde265, in assets/heic.worker-*.js. Source: github.com/catdad-experiments/libheif-js':
    'libheif-js/libheif-wasm/LICENSE',
  'PDFium, in assets/pdfium-*.wasm': '@embedpdf/pdfium/LICENSE.pdfium',
  '@embedpdf/pdfium, in assets/pdf.worker-*.js': '@embedpdf/pdfium/LICENSE',
  Lit: 'lit/LICENSE',
  uqr: 'uqr/LICENSE',
  'idb-keyval': 'idb-keyval/LICENCE',
};

/** Publishes the licences of the libraries in the site, as those ask. */
function licences(): Plugin {
  return {
    name: 'licences',
    generateBundle() {
      const source = Object.entries(LICENCES)
        .map(([part, file]) => `# ${part}\n\n${readFileSync(path(`node_modules/${file}`), 'utf8')}`)
        .join('\n\n');
      this.emitFile({ type: 'asset', fileName: 'licences.txt', source });
    },
  };
}

/** Emits the service worker with the list of built files, so that one visit stores them. */
function offline(): Plugin {
  return {
    name: 'offline',
    enforce: 'post',
    generateBundle(_, bundle) {
      const hash = createHash('sha256');
      for (const file of Object.values(bundle)) {
        hash.update(file.type === 'chunk' ? file.code : file.source);
      }
      const build = {
        version: hash.digest('hex').slice(0, 12),
        files: ['./', ...Object.keys(bundle).filter((file) => !isDecoder(file))],
        onDemand: Object.keys(bundle).filter(isDecoder),
      };
      const worker = readFileSync(path('demo/service-worker.js'), 'utf8');
      const source = `const BUILD = ${JSON.stringify(build)};\n${worker}`;
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
    },
  };
}

export default defineConfig({
  root: path('demo'),
  base: './',
  cacheDir: path('node_modules/.vite/page'),
  plugins: [licences(), offline()],
  resolve: {
    alias: [
      { find: /^epaper-panel$/, replacement: path('src/index.ts') },
      { find: 'epaper-panel/simulator', replacement: path('src/simulator/index.ts') },
      { find: 'epaper-panel/element', replacement: path('src/elements/index.ts') },
      { find: 'epaper-panel/flasher', replacement: path('src/bridges/picoboot/index.ts') },
      { find: /^epaper-panel\/(?=firmware\.uf2|70-)/, replacement: path('firmware-bridge/') },
    ],
  },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1' },
  worker: { format: 'es' },
  build: {
    outDir: path('site'),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    // The element loads one panel at a time, but the picker needs them all at once.
    rolldownOptions: { checks: { ineffectiveDynamicImport: false, pluginTimings: false } },
  },
});
