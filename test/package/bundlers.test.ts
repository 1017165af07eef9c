// The packed package in a page, under each common bundler and with none.
import { join } from 'node:path';
import { build as esbuild } from 'esbuild';
import { createServer } from 'vite';
import { expect, inject, it, onTestFinished } from 'vitest';
import webpack from 'webpack';
import { BADGE_BLACK_PIXELS, badgePng } from './badge.js';
import { expectBadgeToArrive, previewShows, siteWith, STRICT, useBrowser } from './browser.js';
import { ROOT, run, write } from './install.js';

const { project, installed } = inject('packed');
const visit = useBrowser();

const PAGE = `<!doctype html>
  <script type="module" src="./main.js"></script>
  <epaper-panel panel="gdem0266t90" src="badge.png" alt="Name badge"></epaper-panel>`;

function app(name) {
  const root = join(project, name);
  write(root, { 'index.html': PAGE, 'main.js': "import 'epaper-panel/element';" });
  return root;
}

async function visitBuilt(root, files = {}) {
  const headers = { 'content-security-policy': STRICT };
  const site = await siteWith({ folders: { '/': join(root, 'dist') }, headers, files });
  const { page, problems } = await visit(site.url);
  return { site, page, problems, element: page.locator('epaper-panel') };
}

it('Vite previews within 60 kB and in a worker, then sends', async () => {
  const root = app('vite');
  await run(root, process.execPath, join(ROOT, 'node_modules/vite/bin/vite.js'), 'build');
  const { site, page, element, problems } = await visitBuilt(root);
  await previewShows(element);
  expect(site.scriptBytes()).toBeLessThan(60_000);
  await expectBadgeToArrive(element);
  expect([page.workers().length, problems, site.notFound]).toEqual([1, [], []]);
});

it('Vite’s development server finds the worker too', async () => {
  const root = app('vite-dev');
  write(root, { 'public/badge.png': badgePng() });
  const server = await createServer({
    root,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, fs: { allow: [project] } },
  });
  onTestFinished(() => server.close());
  const { page } = await visit((await server.listen()).resolvedUrls.local[0]);
  await expectBadgeToArrive(page.locator('epaper-panel'));
  expect(page.workers()).toHaveLength(1);
});

it('webpack finds the worker', async () => {
  const root = app('webpack');
  const stats = await new Promise((resolve, reject) =>
    webpack(
      {
        mode: 'production',
        context: root,
        entry: './main.js',
        output: { path: join(root, 'dist') },
        // Minifying takes most of the time, and moves nothing.
        optimization: { minimize: false },
        performance: false,
      },
      (error, result) => (error ? reject(error) : resolve(result)),
    ),
  );
  expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
  const { site, page, element, problems } = await visitBuilt(root, { '/index.html': PAGE });
  await expectBadgeToArrive(element);
  expect([page.workers().length, problems, site.notFound]).toEqual([1, [], []]);
});

it.each([
  { format: 'esm', splitting: true, minify: true },
  { format: 'iife', logOverride: { 'empty-import-meta': 'silent' } },
])(
  'esbuild’s $format output does the work in the page, with no failed request',
  async (options) => {
    const root = app(`esbuild-${options.format}`);
    const entryPoints = [join(root, 'main.js')];
    await esbuild({ entryPoints, bundle: true, outdir: join(root, 'dist'), ...options });
    const { site, page, element, problems } = await visitBuilt(root, { '/index.html': PAGE });
    await expectBadgeToArrive(element);
    expect([page.workers().length, problems, site.notFound]).toEqual([0, [], []]);
  },
);

it('library.js has every export, and draws in a page with no bundler', async () => {
  const folders = { '/epaper-panel/': join(installed, 'dist/bundle') };
  const site = await siteWith({ folders, files: { '/index.html': '<!doctype html>' } });
  const { page, problems } = await visit(site.url);
  // As text, since the test runner would rewrite `import()` in a function.
  const seen = await page.evaluate(`(async () => {
    const library = await import('/epaper-panel/library.js');
    const { simulate } = await import('/epaper-panel/simulator.js');
    const { bridge, glass } = simulate('gdem0266t90');
    const { image } = await new library.Preparer().prepare('badge.png', 'gdem0266t90');
    await new library.Display(bridge, 'gdem0266t90').show(image);
    const { inks, palette } = glass();
    return {
      exports: Object.keys(library),
      black: inks.filter((ink) => palette[ink].name === 'black').length,
      hasElement: Boolean(customElements.get('epaper-panel')),
    };
  })()`);
  const list = "console.log(JSON.stringify(Object.keys(await import('epaper-panel'))))";
  const exports = JSON.parse(
    await run(project, process.execPath, '--input-type=module', '-e', list),
  );
  expect(seen).toEqual({ exports, black: BADGE_BLACK_PIXELS, hasElement: false });
  expect([page.workers().length, problems]).toEqual([1, []]);
});
